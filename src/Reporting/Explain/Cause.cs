namespace RiskPipeline.Reporting.Explain;

/// <summary>
/// Why a value moved. Inputs are changed one cause at a time, in this order, so each keeps its cross terms with those before.
/// </summary>
internal enum Cause
{
    Time,
    Rates,
    Fx,
    CreditSpreads,
    Funding,
    Recoveries,
    Correlation,
    Volatilities,
    SharesAndAccounts,
    Prices,
    CreditEvents,
    Trades,
    Settings,

    /// <summary>What no input accounts for: the stored values came from another build or processor.</summary>
    Residual,
}
