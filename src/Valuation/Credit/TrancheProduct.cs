using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Credit;

/// <summary>A tranche of an index or a bespoke pool, under Gaussian base correlation.</summary>
internal sealed class TrancheProduct() : Product("tranche", "base_correlation", Stage.SlowValuation)
{
    private static readonly Column Attach = Column.Percent("attach_pct");
    private static readonly Column Detach = Column.Percent("detach_pct");

    public override IReadOnlyList<Column> Columns => [Attach, Detach];

    public override void Check(Trade trade) =>
        CellException.ThrowIf(
            trade.Cells.RequiredNumber(Attach) >= trade.Cells.RequiredNumber(Detach), Detach, "is not above attach_pct");

    public override string WorstDefault(Trade trade, IInputs inputs) =>
        inputs.Need<TranchePricer>(trade.Name).JumpsToDefault(TrancheOf(trade), CreditSwap.ContractOf(trade, inputs))[0].Name;

    protected override TradeValue ValueTerms(Trade trade, IInputs inputs)
    {
        var (index, tranche) = (new CreditIndex(trade.Name, inputs), TrancheOf(trade));
        var defaulted = index.Members().Where(member => member.Default is not null)
            .ToDictionary(
                member => member.Default!, member => new DefaultedMember(member.Name, member.Weight, member.Default!.Recovery));
        var swap = new CreditSwap(trade, inputs, defaulted.Keys, defaults =>
        {
            var (loss, outstanding) = tranche.After(defaults.Select(each => defaulted[each]));
            return (loss, outstanding);
        });

        var expectedLoss = swap.LossSoFar;
        var value = swap.Value(_ =>
        {
            var priced = Price(trade, index, swap, inputs);
            expectedLoss = priced.ExpectedLoss;
            return priced.Legs;
        });
        return value with { Measures = [.. value.Measures, (Measure.ExpectedLoss, 100 * expectedLoss)] };
    }

    private static Tranche TrancheOf(Trade trade) =>
        new(trade.Cells.RequiredNumber(Attach) / 100, trade.Cells.RequiredNumber(Detach) / 100);

    private static TrancheValue Price(Trade trade, CreditIndex index, CreditSwap swap, IInputs inputs)
    {
        var value = inputs.Need<TranchePricer>(trade.Name).Value(TrancheOf(trade), swap.Contract.Schedule);
        if (index.Currency != trade.Currency)
        {
            throw new UnusableInputException(
                $"{trade.Id} is in {trade.Currency} and {index.Name} in {index.Currency}; quanto tranches are not modelled");
        }

        // A dip on the way is common under base correlation. A tranche that gains from defaults overall has no usable value.
        if (value.Arbitrage is not null && value.ExpectedLoss < swap.LossSoFar)
        {
            throw new UnusableInputException(value.Arbitrage);
        }

        foreach (var remark in new[] { value.Extrapolation, value.Arbitrage }.OfType<string>())
        {
            inputs.Note(Status.Ok, remark);
        }

        return value;
    }
}
