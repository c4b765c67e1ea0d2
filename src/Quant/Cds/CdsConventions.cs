using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Cds;

/// <summary>How the premium that is owed at a default is integrated.</summary>
public enum AccrualOnDefault
{
    /// <summary>The ISDA standard model's formula, with its extra half day.</summary>
    Isda,

    /// <summary>Markit's proposed change: no half day, and accrued time restarts at each pillar of either curve.</summary>
    MarkitFix,
}

/// <summary>The terms that a standard contract leaves unsaid.</summary>
public sealed record CdsConventions
{
    public static CdsConventions Standard { get; } = new();

    public BusinessCalendar Calendar { get; init; } = BusinessCalendar.WeekendsOnly;

    public int CouponMonths { get; init; } = 3;

    /// <summary>A stated first accrual date, used as it stands. By default, the last coupon date up to step-in.</summary>
    public DateOnly? AccrualStart { get; init; }

    public AccrualOnDefault AccrualOnDefault { get; init; }
}
