using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Structural.FirmValue;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Firms;

/// <summary>A listed firm's inputs to the firm-value models: its equity, its equity volatility and its debt.</summary>
internal sealed class ListedFirm(string name, IInputs inputs)
{
    private const double DefaultDebtMaturityYears = 5;

    public string Name => name;

    public IInputs Inputs => inputs;

    /// <summary>The firm's row in the entities table, which is blank if it has none.</summary>
    public Cells Row { get; } = inputs.Entity(name)?.Cells ?? Cells.Of();

    public string Currency => new ReferenceName(name, inputs).Currency;

    public DiscountCurve Rates => inputs.Need<DiscountCurve>(Currency);

    public double DividendYield => Row.Fraction(Dividends.YieldColumn) ?? 0;

    /// <summary>Whether the firm has not defaulted, and has both a market value and debt.</summary>
    public bool IsCovered => HasMarketValue && HasDebt && new ReferenceName(name, inputs).Default() is null;

    /// <summary>Whether a share price or a market cap was quoted before today.</summary>
    public bool HasHistory =>
        inputs.Read(QuoteFamily.SharePrice.Earlier(name)).Count + inputs.Read(QuoteFamily.MarketCap.Earlier(name)).Count > 0;

    /// <summary>Whether an equity volatility is quoted, or there is a history from which to estimate one.</summary>
    public bool HasVolatility => Has(QuoteKind.EquityVolatility) || HasHistory;

    /// <summary>
    /// The market value of the equity. It is shares * share price if the price is newer than the market cap and the number of
    /// shares is known, and otherwise the market cap.
    /// </summary>
    public double Equity
    {
        get
        {
            var cap = Newest(QuoteKind.MarketCap);
            var price = Newest(QuoteKind.SharePrice);
            if (IsNewer(price, cap) && (Row.Number(FirmColumns.Shares) ?? SharesOnAnEarlierDate(cap)) is { } shares)
            {
                return shares * inputs.Required(QuoteKind.SharePrice, name).Value;
            }

            return inputs.Required(QuoteKind.MarketCap, name).Value;
        }
    }

    /// <summary>
    /// The newest quoted volatility, nearest to one year and to the money. Without a quote it is the historical volatility.
    /// </summary>
    public double EquityVolatility
    {
        get
        {
            var quote = inputs.Read(QuoteFamily.EquityOptions.Latest(name))
                .Where(option => option.Kind == QuoteKind.EquityVolatility)
                .MinBy(option => (
                    -option.Date.DayNumber,
                    Math.Abs(option.YearsToExpiry(option.Date) - 1),
                    Math.Abs(option.Key.Strike - Newest(QuoteKind.SharePrice)?.Value ?? 0)));
            inputs.NoteQuotesUsed(quote is null ? [] : [quote]);
            return quote?.Value / 100 ?? inputs.Need<ShareHistory>(name).Volatility;
        }
    }

    /// <summary>The firm's debt as one zero-coupon bond, whose face value is the default point.</summary>
    public ZeroCouponDebt Debt => DebtAt(Equity);

    private bool HasMarketValue => Has(QuoteKind.MarketCap) || (Has(QuoteKind.SharePrice) && Row.Has(FirmColumns.Shares));

    private bool HasDebt => Has(QuoteKind.TotalDebt) || (Has(QuoteKind.TotalAssets) && Has(QuoteKind.BookEquity));

    /// <summary>The names that may be covered. Only lists of names are read, so that a tick does not change the plan.</summary>
    public static IEnumerable<string> Candidates(IInputs inputs)
    {
        var withAccounts = inputs.Read(QuoteFamily.Accounts.QuotedNames);
        var withMarketValue = inputs.Read(QuoteFamily.MarketCap.QuotedNames)
            .Concat(inputs.Read(QuoteFamily.SharePrice.QuotedNames));
        return withAccounts.Intersect(withMarketValue, Names.Comparer);
    }

    public bool Has(QuoteKind kind) => Newest(kind) is not null;

    /// <summary>
    /// The debt at a given value of the equity, which sets the assets' payout rate: payout = dividend yield * equity / (equity +
    /// face).
    /// </summary>
    public ZeroCouponDebt DebtAt(double equity)
    {
        var totalDebt = Has(QuoteKind.TotalAssets)
            ? Accounts.Latest(name, inputs).Debt
            : inputs.Required(QuoteKind.TotalDebt, name).Value;
        var face = DefaultPoint(totalDebt);
        var stretch = Row.Flag(FirmColumns.IsBank) ? ZeroCouponDebt.BankStretch : ZeroCouponDebt.OtherStretch;
        var maturity = Row.Number(FirmColumns.DebtMaturity) is { } average
            ? ZeroCouponDebt.MaturityFor(average, stretch)
            : DefaultDebtMaturityYears;
        return new(face, maturity, Rates.ZeroRate(maturity), DividendYield * equity / (equity + face));
    }

    /// <summary>The KMV default point: short-term debt + long-term debt / 2.</summary>
    public double DefaultPoint(double totalDebt)
    {
        if (totalDebt is not > 0)
        {
            throw new UnusableInputException($"{name} has no debt: its book_equity is not below its total_assets");
        }

        return ZeroCouponDebt.DefaultPoint(totalDebt, Row.Fraction(FirmColumns.LongTermDebt) ?? 0);
    }

    /// <summary>
    /// The newest quote on or before a date, or null if there is none. The full history is read only as a last resort.
    /// </summary>
    public Quote? On(DateOnly date, QuoteKind kind)
    {
        var family = kind.Family;
        Query<Quote>[] cheapestFirst = date < inputs.Date
            ? [family.Earlier(name), family.History(name)]
            : [family.Latest(name), family.Earlier(name), family.History(name)];
        return cheapestFirst
            .Select(query => inputs.Read(query).Where(quote => quote.Date <= date).Newest())
            .FirstOrDefault(quote => quote is not null);
    }

    /// <summary>Whether a quote exists and is later, by date and then by time, than another that may be missing.</summary>
    private static bool IsNewer(Quote? quote, Quote? other)
    {
        if (quote is null)
        {
            return false;
        }

        return other is null || (quote.Date, quote.Precedence.Time).CompareTo((other.Date, other.Precedence.Time)) > 0;
    }

    private Quote? Newest(QuoteKind kind) => inputs.Read(kind.Family.Latest(name)).Where(quote => quote.Kind == kind).Newest();

    /// <summary>The number of shares, as market cap / share price on the last earlier date with a market cap.</summary>
    private double? SharesOnAnEarlierDate(Quote? latestCap)
    {
        var cap = latestCap?.Date < inputs.Date ? latestCap : On(inputs.Date.AddDays(-1), QuoteKind.MarketCap);
        if (cap is null)
        {
            return null;
        }

        var price = On(cap.Date, QuoteKind.SharePrice);
        return price?.Date == cap.Date ? cap.Value / price.Value : null;
    }
}
