using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Trades;

/// <summary>A trade that no product can hold. It fails with its caveat, so its netting set and its totals are partial.</summary>
internal sealed class UnsupportedProduct() : Product(Trade.Unsupported, "none")
{
    public override bool NameCanDefault => false;

    protected override Column[] Needs => [BookRow.CaveatColumn];

    public override bool IgnoresCredit(Trade trade) => true;

    protected override TradeValue ValueTerms(Trade trade, IInputs inputs) => trade.Maturity <= WeekdayBefore(inputs)
        ? TradeValue.Ended
        : throw new UnusableInputException(trade.Cells.RequiredText(BookRow.CaveatColumn));
}
