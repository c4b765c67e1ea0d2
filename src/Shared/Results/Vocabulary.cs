namespace RiskPipeline.Shared.Results;

/// <summary>Values of the results table's <c>scope</c> column.</summary>
public static class Scope
{
    public const string Book = "book";
    public const string NettingSet = "netting_set";
    public const string Trade = "trade";
    public const string Name = "name";

    /// <summary>In the order in which reports list them.</summary>
    public static string[] All { get; } = [Book, NettingSet, Trade, Name];
}

/// <summary>Values of the results table's <c>measure</c> column.</summary>
public static class Measure
{
    public const string Pv = "pv";
    public const string CleanPv = "clean_pv";
    public const string Accrued = "accrued";
    public const string CashFlow = "cash_flow";
    public const string ParSpread = "par_spread_bp";
    public const string ExpectedLoss = "expected_loss_pct";
    public const string CleanPrice = "clean_price_pct";
    public const string ConversionProbability = "conversion_probability_pct";
    public const string Cs01 = "cs01";
    public const string JumpToDefault = "jump_to_default";
    public const string Cva = "cva";
    public const string Dva = "dva";
    public const string Bccva = "bccva";
    public const string RiskyPv = "risky_pv";
    public const string SignalStrength = "signal_strength";
    public const string DefaultProbability1Y = "default_probability_1y_pct";
    public const string DefaultProbability5Y = "default_probability_5y_pct";
    public const string FitError = "fit_error_bp";
}
