using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Rates;

/// <summary>An interest rate swap, which exchanges a fixed rate for an overnight or a term rate.</summary>
internal sealed class SwapProduct() : RateProduct("swap", Discounting)
{
    public override IReadOnlyList<Column> Columns { get; } =
        [.. SwapTerms.OfSwap, LegColumns.First.Notionals, LegColumns.First.Floor, LegColumns.First.Cap, SwapDates.BreakColumn];

    protected override string[] Sides => ["pay_fixed", "receive_fixed"];

    public override (Column Column, double BasisPoint)? RunningRate(Trade trade) =>
        trade.Cells.Has(Trade.CouponColumn) ? (Trade.CouponColumn, 1) : (LegColumns.First.Rate, 0.01);

    protected override void CheckContract(Trade trade, MarketConventions conventions)
    {
        SwapTerms.CheckRate(trade);
        new SwapTerms(trade, conventions).Swap();
    }

    protected override TradeValue ValueTerms(Trade trade, IInputs inputs)
    {
        var terms = new SwapTerms(trade, new(inputs));
        return ValueSwap(trade, terms, terms.Swap(), Math.Sign(trade.Position), inputs);
    }
}
