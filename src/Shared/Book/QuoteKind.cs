namespace RiskPipeline.Shared.Book;

/// <summary>The columns that a kind of quote requires.</summary>
[Flags]
public enum QuoteNeeds
{
    Nothing = 0,
    Tenor = 1,
    Coupon = 2,

    /// <summary>A tranche's attachment and detachment points.</summary>
    Strikes = 4,

    /// <summary>An option's strike.</summary>
    Strike = 8,
}

/// <summary>A value of the quotes table's <c>kind</c> column.</summary>
public sealed class QuoteKind
{
    private static readonly Dictionary<string, QuoteKind> ByName = new(Names.Comparer);
    private static readonly Bounds Any = new(_ => true, "a number");
    private static readonly Bounds Positive = new(value => value > 0, "above 0");
    private static readonly Bounds Percent = new(value => value is >= 0 and <= 100, "from 0 to 100");
    private static readonly Bounds UnderPar = new(value => Math.Abs(value) < 100, "between -100 and 100");
    private static readonly Bounds Basis = new(value => Math.Abs(value) < 10_000, "between -10,000 and 10,000");

    private readonly Bounds _bounds;

    private QuoteKind(string name, QuoteFamily family, Bounds bounds, QuoteNeeds needs = QuoteNeeds.Nothing)
    {
        Name = name;
        Family = family;
        Needs = needs;
        _bounds = bounds;
        ByName.Add(name, this);
    }

    public static QuoteKind CdsSpread { get; } = new("cds_spread_bp", QuoteFamily.Cds, Positive, QuoteNeeds.Tenor);

    public static QuoteKind CdsQuotedSpread { get; } =
        new("cds_quoted_spread_bp", QuoteFamily.Cds, Positive, QuoteNeeds.Tenor | QuoteNeeds.Coupon);

    public static QuoteKind CdsUpfront { get; } =
        new("cds_upfront_pct", QuoteFamily.Cds, UnderPar, QuoteNeeds.Tenor | QuoteNeeds.Coupon);

    public static QuoteKind HazardRate { get; } =
        new("hazard_rate_pct", QuoteFamily.Cds, new(value => value >= 0, "0 or more"), QuoteNeeds.Tenor);

    public static QuoteKind CdsVolatility { get; } = new("cds_vol_pct", QuoteFamily.CdsOptions, Positive, QuoteNeeds.Tenor);

    public static QuoteKind Recovery { get; } =
        new("recovery_pct", QuoteFamily.Recovery, new(value => value is >= 0 and < 100, "at least 0 and below 100"));

    public static QuoteKind ZeroRate { get; } = new("zero_rate_pct", QuoteFamily.Rates, UnderPar, QuoteNeeds.Tenor);

    public static QuoteKind DepositRate { get; } = new("deposit_rate_pct", QuoteFamily.Rates, UnderPar, QuoteNeeds.Tenor);

    public static QuoteKind SwapRate { get; } = new("swap_rate_pct", QuoteFamily.Rates, UnderPar, QuoteNeeds.Tenor);

    public static QuoteKind OisRate { get; } = new("ois_rate_pct", QuoteFamily.Rates, UnderPar, QuoteNeeds.Tenor);

    public static QuoteKind FraRate { get; } = new("fra_rate_pct", QuoteFamily.Rates, UnderPar, QuoteNeeds.Tenor);

    public static QuoteKind TenorBasis { get; } = new("tenor_basis_bp", QuoteFamily.TenorBasis, Basis, QuoteNeeds.Tenor);

    public static QuoteKind BorrowingSpread { get; } = new("borrowing_spread_bp", QuoteFamily.Funding, Basis);

    public static QuoteKind LendingSpread { get; } = new("lending_spread_bp", QuoteFamily.Funding, Basis);

    public static QuoteKind RateVolatility { get; } = new("rate_vol_bp", QuoteFamily.RateModel, Positive);

    public static QuoteKind MeanReversion { get; } = new("mean_reversion_pct", QuoteFamily.RateModel, UnderPar);

    public static QuoteKind Fixing { get; } = new("fixing_pct", QuoteFamily.Fixings, UnderPar);

    public static QuoteKind CapVolatility { get; } = new("cap_vol_pct", QuoteFamily.Caps, Positive, QuoteNeeds.Tenor);

    public static QuoteKind CapNormalVolatility { get; } = new("cap_normal_vol_bp", QuoteFamily.Caps, Positive, QuoteNeeds.Tenor);

    public static QuoteKind SwaptionVolatility { get; } =
        new("swaption_vol_pct", QuoteFamily.Swaptions, Positive, QuoteNeeds.Tenor);

    public static QuoteKind SwaptionNormalVolatility { get; } =
        new("swaption_normal_vol_bp", QuoteFamily.Swaptions, Positive, QuoteNeeds.Tenor);

    public static QuoteKind FxRate { get; } = new("fx_rate", QuoteFamily.Fx, Positive);

    public static QuoteKind FxForwardRate { get; } = new("fx_forward_rate", QuoteFamily.FxForwards, Positive, QuoteNeeds.Tenor);

    public static QuoteKind FxForwardPoints { get; } = new("fx_forward_points", QuoteFamily.FxForwards, Any, QuoteNeeds.Tenor);

    public static QuoteKind CrossCurrencyBasis { get; } =
        new("cross_currency_basis_bp", QuoteFamily.FxForwards, Basis, QuoteNeeds.Tenor);

    public static QuoteKind FxVolatility { get; } = new("fx_vol_pct", QuoteFamily.FxOptions, Positive, QuoteNeeds.Tenor);

    public static QuoteKind SharePrice { get; } = new("share_price", QuoteFamily.SharePrice, Positive);

    public static QuoteKind MarketCap { get; } = new("market_cap", QuoteFamily.MarketCap, Positive);

    public static QuoteKind EquityVolatility { get; } = new("equity_vol_pct", QuoteFamily.EquityOptions, Positive);

    public static QuoteKind PutPrice { get; } =
        new("put_price", QuoteFamily.EquityOptions, Positive, QuoteNeeds.Tenor | QuoteNeeds.Strike);

    public static QuoteKind CleanPrice { get; } = new("clean_price_pct", QuoteFamily.BondPrice, Positive);

    public static QuoteKind Converted { get; } = new("converted_pct", QuoteFamily.Conversions, Percent);

    public static QuoteKind Dividend { get; } = new("dividend", QuoteFamily.Dividends, new(value => value >= 0, "0 or more"));

    public static QuoteKind TotalAssets { get; } = new("total_assets", QuoteFamily.Accounts, Positive);

    public static QuoteKind TotalDebt { get; } = new("total_debt", QuoteFamily.Accounts, Positive);

    public static QuoteKind BookEquity { get; } = new("book_equity", QuoteFamily.Accounts, Any);

    public static QuoteKind CapitalRatio { get; } = new("capital_ratio_pct", QuoteFamily.Accounts, UnderPar);

    public static QuoteKind IndexSpread { get; } = new("index_spread_bp", QuoteFamily.Index, Positive, QuoteNeeds.Tenor);

    public static QuoteKind IndexPrice { get; } = new("index_price_pct", QuoteFamily.Index, Positive, QuoteNeeds.Tenor);

    public static QuoteKind TrancheUpfront { get; } =
        new("tranche_upfront_pct", QuoteFamily.Tranches, UnderPar, QuoteNeeds.Tenor | QuoteNeeds.Strikes | QuoteNeeds.Coupon);

    public static QuoteKind TrancheSpread { get; } =
        new("tranche_spread_bp", QuoteFamily.Tranches, Positive, QuoteNeeds.Tenor | QuoteNeeds.Strikes);

    public static QuoteKind BaseCorrelation { get; } =
        new("base_correlation_pct", QuoteFamily.Tranches, Percent, QuoteNeeds.Tenor | QuoteNeeds.Strikes);

    public static QuoteKind Default { get; } = new("default", QuoteFamily.CreditEvents, Any);

    public static QuoteKind AuctionRecovery { get; } = new("auction_recovery_pct", QuoteFamily.CreditEvents, Percent);

    public static IEnumerable<QuoteKind> All => ByName.Values;

    public string Name { get; }

    public QuoteFamily Family { get; }

    public QuoteNeeds Needs { get; }

    /// <summary>Whether it is a spread between two floating rates, which may have either sign.</summary>
    public bool IsBasis => this == TenorBasis || this == CrossCurrencyBasis;

    /// <summary>Whether it is a spread over a rate, in basis points. It has either sign, so it moves by differences.</summary>
    public bool IsSpreadOverRate => IsBasis || Family == QuoteFamily.Funding;

    public static QuoteKind Named(string name) => ByName[name];

    /// <summary>The error message for a value outside this kind's range, or null for a value within it.</summary>
    public string? RangeError(double value) => _bounds.Contains(value) ? null : $"{Name} must be {_bounds.Description}";

    public override string ToString() => Name;

    private sealed record Bounds(Func<double, bool> Contains, string Description);
}
