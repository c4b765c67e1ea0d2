using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>A CoCo's trigger and conversion, from its columns.</summary>
internal sealed class CoCoTerms(Trade trade)
{
    /// <summary>A closing price up to this many days before the issue date may serve as the share price at issue.</summary>
    private const int OldestIssuePriceDays = 7;

    private static readonly Column TriggerColumn = Column.Choice("trigger", "accounting", "asset", "market");
    private static readonly Column TriggerRatio = AboveZeroPercent("trigger_ratio_pct");
    private static readonly Column TriggerPrice = Column.Positive("trigger_price");
    private static readonly Column ConversionColumn = Column.Choice<Payoff>("conversion");
    private static readonly Column Residual = Column.Percent("residual_pct");
    private static readonly Column PaidAtDefault = Column.Flag("paid_at_default");
    private static readonly Column AbsorbingCapital = AboveZeroPercent("absorbing_capital_pct");
    private static readonly Column ConversionPrice = Column.Positive("conversion_price");
    private static readonly Column FloorPrice = Column.Positive("floor_price");
    private static readonly Column DistributionThreshold = Column.Percent("distribution_threshold_pct");
    private static readonly Column NonViability = Column.Percent("non_viability_pct");

    private readonly Cells _cells = trade.Cells;

    /// <summary>The choices of the <c>conversion</c> column.</summary>
    private enum Payoff
    {
        WriteDown,
        WriteDownPartial,
        Cash,
        SharesFixed,
        SharesAtIssue,
        SharesAtTrigger,
    }

    public static Column[] Columns { get; } =
    [
        TriggerColumn, TriggerRatio, TriggerPrice, ConversionColumn, Residual, PaidAtDefault, AbsorbingCapital, ConversionPrice,
        FloorPrice, DistributionThreshold, NonViability,
    ];

    /// <summary>The issue date, or the trade date if the row gives none.</summary>
    public DateOnly Issued => _cells.Date(SecurityColumns.IssueDate) ?? trade.TradeDate;

    public Trigger Trigger => _cells.RequiredText(TriggerColumn) switch
    {
        "market" => new MarketTrigger(_cells.RequiredNumber(TriggerPrice)),
        "asset" => new AssetTrigger(_cells.RequiredNumber(TriggerRatio) / 100),
        _ => new AccountingTrigger(_cells.RequiredNumber(TriggerRatio) / 100),
    };

    /// <summary>The stated capital ratio below which coupons are cancelled, as a decimal.</summary>
    public double? DistributionRatio => _cells.Fraction(DistributionThreshold);

    /// <summary>The stated capital ratio at which the regulator steps in, as a decimal.</summary>
    public double? NonViabilityRatio => _cells.Fraction(NonViability);

    /// <summary>What a unit of notional is paid if the bank defaults before the trigger.</summary>
    public double Recovery => _cells.Flag(PaidAtDefault) ? _cells.RequiredNumber(Residual) / 100 : 0;

    /// <summary>Checks that the row has each column that its trigger and conversion need, and none that they ignore.</summary>
    public void Check()
    {
        var payoff = _cells.RequiredChoice<Payoff>(ConversionColumn);
        var isMarket = Trigger is MarketTrigger;
        var hasResidual = payoff is Payoff.WriteDown or Payoff.Cash;
        var isPartial = payoff == Payoff.WriteDownPartial;
        var isFixed = payoff == Payoff.SharesFixed;
        CheckColumn(isMarket ? TriggerRatio : TriggerPrice, TriggerColumn, applies: false, isNeeded: false);
        CheckColumn(DistributionThreshold, TriggerColumn, applies: !isMarket, isNeeded: false);
        CheckColumn(NonViability, TriggerColumn, applies: !isMarket, isNeeded: false);
        CheckColumn(Residual, ConversionColumn, applies: hasResidual, isNeeded: hasResidual);
        CheckColumn(
            PaidAtDefault, ConversionColumn, applies: payoff == Payoff.Cash || !_cells.Flag(PaidAtDefault), isNeeded: false);
        CheckColumn(AbsorbingCapital, ConversionColumn, applies: isPartial, isNeeded: isPartial);
        CheckColumn(ConversionPrice, ConversionColumn, applies: isFixed || payoff == Payoff.SharesAtIssue, isNeeded: isFixed);
        CheckColumn(FloorPrice, ConversionColumn, applies: payoff == Payoff.SharesAtTrigger, isNeeded: false);
        CellException.ThrowIf(
            isPartial && isMarket, ConversionColumn, "is write_down_partial, which needs a capital ratio to restore");
    }

    /// <summary>The conversion of what is left of the notional. Its prices are in the shares' currency.</summary>
    public Conversion Conversion(IInputs inputs, double outstanding)
    {
        double? InShareCurrency(Column price) => _cells.Number(price) is { } stated
            ? stated * inputs.FxRate(trade.Currency, new ReferenceName(trade.Name, inputs).Currency)
            : null;
        return _cells.RequiredChoice<Payoff>(ConversionColumn) switch
        {
            Payoff.WriteDown => new WriteDown(Math.Min(_cells.RequiredNumber(Residual) / 100 / outstanding, 1)),
            Payoff.WriteDownPartial => new PartialWriteDown(_cells.RequiredNumber(AbsorbingCapital) / 100 * outstanding),
            Payoff.Cash => new CashConversion(_cells.RequiredNumber(Residual) / 100, _cells.Flag(PaidAtDefault)),
            Payoff.SharesAtTrigger => new SharesAtTriggerPrice(InShareCurrency(FloorPrice)),
            _ => new SharesAtFixedPrice(InShareCurrency(ConversionPrice) ?? SharePriceAtIssue(inputs)),
        };
    }

    private static Column AboveZeroPercent(string name) =>
        Column.Number(name, "a percentage above 0", value => value is > 0 and < 100);

    /// <summary>Refuses a column that is needed but blank, or that is filled but does not apply.</summary>
    /// <param name="chooser">The column whose value decides this, and which the message quotes.</param>
    private void CheckColumn(Column column, Column chooser, bool applies, bool isNeeded)
    {
        CellException.ThrowIf(isNeeded && !_cells.Has(column), column, $"is needed for {_cells.Text(chooser)}");
        CellException.ThrowIf(!applies && _cells.Has(column), column, $"does not apply to {_cells.Text(chooser)}");
    }

    /// <summary>The last closing price up to the issue date, which is the conversion price if the row gives none.</summary>
    private double SharePriceAtIssue(IInputs inputs)
    {
        if (trade.Currency != new ReferenceName(trade.Name, inputs).Currency)
        {
            throw new UnusableInputException($"{trade.Id} is not in the currency of its shares, so it needs a conversion_price");
        }

        var close = TriggerHistory.Of(QuoteKind.SharePrice, trade.Name, inputs)
            .LastOrDefault(quote => quote.Date <= Issued && quote.Date.DaysUntil(Issued) <= OldestIssuePriceDays);
        return close?.Value ?? throw new UnusableInputException(
            $"{trade.Id} needs {trade.Name}'s share_price of {Issued.ToIso()}, or that price as its conversion_price");
    }
}
