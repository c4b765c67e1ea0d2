using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>A CoCo's own columns, and the bond that they describe.</summary>
internal sealed class CoCoTerms(Trade trade)
{
    private static readonly Column CouponsPerYear =
        Column.Number("coupons_per_year", "1, 2, 3, 4, 6 or 12", count => count is 1 or 2 or 3 or 4 or 6 or 12);

    private static readonly Column IssueDate = Column.Date("issue_date");
    private static readonly Column TriggerColumn =
        Column.Choice("trigger", "accounting", "asset") with { Unsupported = ["market"] };
    private static readonly Column TriggerRatio =
        Column.Number("trigger_ratio_pct", "a percentage above 0", value => value is > 0 and < 100);
    private static readonly Column TriggerPrice =
        new("trigger_price", "a blank, as this version cannot value market triggers", _ => null);
    private static readonly Column ConversionColumn = Column.Choice<Payoff>("conversion");
    private static readonly Column Residual = Column.Percent("residual_pct");
    private static readonly Column ConversionPrice = Column.Positive("conversion_price");

    private readonly Cells _cells = trade.Cells;

    private enum Payoff
    {
        WriteDown,
        Cash,
        SharesFixed,
        SharesAtIssue,
        SharesAtTrigger,
    }

    public static Column[] Columns { get; } =
        [CouponsPerYear, IssueDate, TriggerColumn, TriggerRatio, TriggerPrice, ConversionColumn, Residual, ConversionPrice, Column.Code("isin")];

    public DateOnly Issued => _cells.Date(IssueDate) ?? trade.TradeDate;

    /// <summary>Without an issue date the first coupon is a whole one, as for any bond that is bought between coupons.</summary>
    public BondTerms Bond
    {
        get
        {
            var perYear = (int)_cells.RequiredNumber(CouponsPerYear);
            var lastCoupon = Enumerable.InfiniteSequence(0, -12 / perYear).Select(trade.Maturity.AddMonths)
                .First(date => date <= trade.TradeDate);
            return new(_cells.Date(IssueDate) ?? lastCoupon, trade.Maturity, trade.Coupon, perYear);
        }
    }

    public CapitalTrigger Trigger => _cells.RequiredText(TriggerColumn) == "asset"
        ? new AssetTrigger(_cells.RequiredNumber(TriggerRatio) / 100)
        : new AccountingTrigger(_cells.RequiredNumber(TriggerRatio) / 100);

    public void Check()
    {
        _ = (Bond, Trigger);
        var payoff = _cells.RequiredChoice<Payoff>(ConversionColumn);
        var (needsResidual, takesPrice) =
            (payoff is Payoff.WriteDown or Payoff.Cash, payoff is Payoff.SharesFixed or Payoff.SharesAtIssue);
        var conversion = _cells.Text(ConversionColumn);
        CellException.ThrowIf(
            needsResidual != _cells.Has(Residual),
            Residual,
            $"{(needsResidual ? "is needed for" : "does not apply to")} {conversion}");
        CellException.ThrowIf(
            payoff == Payoff.SharesFixed && !_cells.Has(ConversionPrice), ConversionPrice, $"is needed for {conversion}");
        CellException.ThrowIf(!takesPrice && _cells.Has(ConversionPrice), ConversionPrice, $"does not apply to {conversion}");
        CellException.ThrowIf(Issued > trade.TradeDate, IssueDate, "is after the trade date");
    }

    public Conversion Conversion(IInputs inputs) => _cells.RequiredChoice<Payoff>(ConversionColumn) switch
    {
        Payoff.WriteDown => new WriteDown(_cells.RequiredNumber(Residual) / 100),
        Payoff.Cash => new CashConversion(_cells.RequiredNumber(Residual) / 100),
        Payoff.SharesAtTrigger => new SharesAtTriggerPrice(),
        _ => new SharesAtFixedPrice(_cells.Number(ConversionPrice) ?? SharePriceAtIssue(inputs)),
    };

    private double SharePriceAtIssue(IInputs inputs) =>
        inputs.Read(QuoteFamily.SharePrice.History(trade.Name)).Concat(inputs.Read(QuoteFamily.SharePrice.Latest(trade.Name)))
            .Where(quote => quote.Date <= Issued && quote.Date.DaysUntil(Issued) <= 7).Newest()?.Value
        ?? throw new UnusableInputException(
            $"{trade.Id} needs {trade.Name}'s share_price of {Issued.ToIso()}, or that price as its conversion_price");
}
