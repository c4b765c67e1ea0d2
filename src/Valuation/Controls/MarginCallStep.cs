using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty;

namespace RiskPipeline.Valuation.Controls;

/// <summary>Reports the variation margin that is due on each netting set whose collateral balance is known.</summary>
internal sealed class MarginCallStep() : FigureStep("margin-call", Stage.SlowValuation)
{
    public override IEnumerable<string> Subjects(IInputs inputs)
    {
        var reported = inputs.Read(ReportedBalance.All).Select(balance => balance.Key).ToHashSet(Names.Comparer);
        return from set in inputs.Read(NettingSet.All)
               where reported.Contains(set.Id) || set.Cells.Has(ReportedBalance.AmountColumn)
               where CollateralColumns.Agreement(set.Cells).Rule != CollateralRule.None
               select set.Id;
    }

    protected override IEnumerable<Figure> Placeholders(string subject, IInputs inputs) =>
        from set in inputs.Read(NettingSet.Named(subject))
        select new Figure(Scope.NettingSet, set.Id, Measure.MarginCall) { Currency = set.Currency };

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        var outcome = inputs.Get<NettingSetCase>(subject);
        var set = inputs.Inherit(outcome);
        var agreement = set.Agreement;
        var balance = agreement.BalanceAt(set.Pv);
        var required = agreement.RequiredAt(set.Pv);
        var shortfall = required - balance;
        var minimumTransfer = shortfall > 0 ? agreement.MinimumTransferCounterparty : agreement.MinimumTransferOwn;
        var hasDefaulted = new ReferenceName(set.Row.Counterparty, inputs).Default() is not null;
        var isDue = !hasDefaulted && Math.Abs(shortfall) >= minimumTransfer;
        var template = Placeholders(subject, inputs).Single();
        Caveat[] remarks = hasDefaulted ? [new(Status.Ok, $"{set.Row.Counterparty} has defaulted, so no margin is called")] : [];
        return
        [
            template.Amount(Measure.CollateralRequired, required).WithCaveats(outcome.Caveats),
            template.Amount(Measure.CollateralBalance, balance).WithCaveats(outcome.Caveats),
            template.Amount(Measure.MarginCall, isDue ? shortfall : 0).WithCaveats([.. outcome.Caveats, .. remarks]),
        ];
    }
}
