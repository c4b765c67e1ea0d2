using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Analysis;

/// <summary>One figure of a netting set, without and with a proposal. The amounts are null if it failed.</summary>
/// <param name="Sequence">The batch at which the market was taken.</param>
/// <param name="StdError">The standard error of the change.</param>
public sealed record ChangeRow(
    DateOnly Date, long Sequence, string NettingSet, string Measure, string Model, double? Before, double? After, double? Change,
    double? StdError, string? Currency, Status Status, string? Reason)
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "date", "sequence", "netting_set", "measure", "model", "before", "after", "change", "std_error", "currency", "status",
        "reason", "risk_factor", "running_bp", "rank", "terms",
    ];

    /// <summary>The name, curve or pair of a sensitivity or a hedge, or the id of a limit.</summary>
    public string? RiskFactor { get; init; }

    /// <summary>The change in an adjustment, in basis points a year on the new trades' running legs.</summary>
    public double? RunningBp { get; init; }

    /// <summary>The rank among several netting sets that are tried for the same trades. The cheapest has 1.</summary>
    public int? Rank { get; init; }

    /// <summary>The trades and the collateral terms that were priced.</summary>
    public string? Terms { get; init; }

    public object?[] Cells() =>
    [
        Date, Sequence, NettingSet, Measure, Model, Before, After, Change, StdError, Currency, Status.ToText(), Reason,
        RiskFactor, RunningBp, Rank, Terms,
    ];
}

/// <summary>A netting set under one threshold and independent amount. A surface that failed is one row without amounts.</summary>
/// <param name="Total">CVA + DVA: what both sides stand to lose.</param>
/// <param name="Best">Whether no point has a lower total.</param>
public sealed record SurfaceRow(
    DateOnly Date, long Sequence, string NettingSet, string Model, double? Threshold, double? IndependentAmount, double? Cva,
    double? Dva, double? Total, double? StdError, bool Best, string Currency, Status Status, string? Reason)
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "date", "sequence", "netting_set", "model", "threshold", "independent_amount", "cva", "dva", "total", "std_error", "best",
        "currency", "status", "reason",
    ];

    public object?[] Cells() =>
    [
        Date, Sequence, NettingSet, Model, Threshold, IndependentAmount, Cva, Dva, Total, StdError, Best, Currency,
        Status.ToText(), Reason,
    ];
}
