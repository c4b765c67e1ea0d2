using RiskPipeline.Shared.Book;

namespace RiskPipeline.Calibration.Firms;

/// <summary>The entity columns for those parameters of the firm-value and misreporting models that no quote determines.</summary>
internal static class FirmColumns
{
    public static Column Shares { get; } = Column.Positive("shares_outstanding");

    /// <summary>The percentage of total debt that is long-term, which lowers the default point.</summary>
    public static Column LongTermDebt { get; } = Column.Percent("long_term_debt_pct");

    public static Column DebtMaturity { get; } = Column.Positive("average_debt_maturity_years");

    /// <summary>Whether the firm is a bank, which changes how its average debt maturity maps to the model's maturity.</summary>
    public static Column IsBank { get; } = Column.Flag("bank");

    public static Column RateVolatility { get; } = Column.NotNegative("short_rate_vol_bp");

    public static Column RateReversion { get; } = Column.Number("short_rate_reversion_pct");

    public static Column RateCorrelation { get; } =
        Column.Number("equity_rate_correlation_pct", "a percentage from -100 to 100", value => Math.Abs(value) <= 100);

    /// <summary>The intensity of asset jumps in Zhou's model.</summary>
    public static Column JumpIntensity { get; } = Column.Positive("asset_jump_intensity");

    /// <summary>The mean reversion of the asset variance in Heston's model.</summary>
    public static Column VarianceSpeed { get; } = Column.Positive("asset_variance_speed");

    public static Column ReportBias { get; } = StrictPercent("report_bias_pct");

    public static Column ReportNoise { get; } = StrictPercent("report_noise_pct");

    /// <summary>The probability that a fair report is followed by an overstated one, for a firm with no book equity.</summary>
    public static Column OverstatingStarts { get; } = StrictPercent("overstating_start_pct");

    /// <summary>The probability that an overstated report is followed by another, for a firm with no book equity.</summary>
    public static Column OverstatingStays { get; } = StrictPercent("overstating_stay_pct");

    public static ModelColumns All { get; } = new(
        Entity.Entities, Shares, LongTermDebt, DebtMaturity, IsBank, RateVolatility, RateReversion, RateCorrelation,
        JumpIntensity, VarianceSpeed, ReportBias, ReportNoise, OverstatingStarts, OverstatingStays, PublicationLag.Days)
    {
        Check = RequireRateVolatility,
    };

    /// <summary>Refuses a row that gives other Hull-White parameters without the rate volatility.</summary>
    private static void RequireRateVolatility(Cells cells) => CellException.ThrowIf(
        (cells.Has(RateReversion) || cells.Has(RateCorrelation)) && !cells.Has(RateVolatility),
        RateVolatility,
        $"is blank, but {RateReversion.Name} and {RateCorrelation.Name} need it; expected {RateVolatility.Expected}");

    private static Column StrictPercent(string name) =>
        Column.Number(name, "a percentage above 0 and below 100", value => value is > 0 and < 100);
}
