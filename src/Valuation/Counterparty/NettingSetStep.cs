using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>A netting set's value, and what the risk of either party's default takes from it.</summary>
internal sealed class NettingSetStep(NettingSetValuer valuer) : FigureStep("netting-set", Stage.SlowValuation)
{
    public override IEnumerable<string> Subjects(IInputs inputs) =>
        inputs.Read(NettingSet.All).Select(set => set.Id)
            .Concat(inputs.Read(Trade.All).Select(trade => trade.NettingSet).OfType<string>());

    protected override IEnumerable<Figure> Blanks(string subject, IInputs inputs)
    {
        var set = inputs.Read(NettingSet.Named(subject)).SingleOrDefault();
        var id = set?.Id ?? inputs.Read(Trade.In(subject)).Select(trade => trade.NettingSet).FirstOrDefault() ?? subject;
        return
            from measure in (string[])[Measure.Pv, Measure.Cva, Measure.Dva, Measure.Bccva, Measure.RiskyPv]
            select new Figure(Scope.NettingSet, id, measure) { Model = valuer.ModelOf(set).Name, Currency = set?.Currency };
    }

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        var pv = Blanks(subject, inputs).First();
        var set = inputs.Read(NettingSet.Named(subject)).SingleOrDefault()
            ?? throw new UnusableInputException($"{pv.Id} has trades, but no row in the netting sets table");
        var trades = inputs.Attempt(set.Id, own => valuer.Net(set, own.Read(Trade.In(set.Id)), own));
        pv = pv with { Value = inputs.Inherit(trades).Pv };

        var outcome = inputs.Attempt(set.Id, own => NettingSetValuer.Value(own.Inherit(trades), valuer.ModelOf(set), own));
        var adjustments = outcome.Value?.ByAgreement[0].Adjustments;
        Figure[] figures =
        [
            pv.Amount(Measure.Cva, adjustments?.Cva) with { StdError = adjustments?.CvaError },
            pv.Amount(Measure.Dva, adjustments?.Dva) with { StdError = adjustments?.DvaError },
            pv.Amount(Measure.Bccva, adjustments?.Bccva) with { StdError = adjustments?.BccvaError },
            pv.Amount(Measure.RiskyPv, pv.Value - adjustments?.Bccva) with { StdError = adjustments?.BccvaError },
            .. outcome.Value?.Measures.Select(each => pv.Ratio(each.Measure, each.Value) with { RiskFactor = each.RiskFactor }) ?? [],
        ];
        return [pv.Under(trades.Caveats), .. figures.Select(figure => figure.Under(outcome.Caveats))];
    }
}
