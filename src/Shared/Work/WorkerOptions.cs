using System.ComponentModel.DataAnnotations;

namespace RiskPipeline.Shared.Work;

/// <summary>The <c>Worker</c> section of the configuration. It affects no figure that a sound step gives.</summary>
public sealed class WorkerOptions
{
    private const int SweepsBeforeResending = 10;

    /// <summary>A unit that runs longer is taken to hang.</summary>
    [Range(typeof(TimeSpan), "00:00:00.01", "1.00:00:00")]
    public TimeSpan UnitTimeout { get; set; } = TimeSpan.FromMinutes(10);

    /// <summary>How often the sweep looks for pending units that no message carries.</summary>
    [Range(typeof(TimeSpan), "00:00:00.01", "1.00:00:00")]
    public TimeSpan SweepInterval { get; set; } = TimeSpan.FromMilliseconds(500);

    /// <summary>A trade's or a netting set's live sensitivities are worked out at most once in this time.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "1.00:00:00")]
    public TimeSpan RiskInterval { get; set; }

    /// <summary>Whether a service runs simulations, sensitivities and closes at a lower priority than quick values.</summary>
    public bool UsePriorities { get; set; } = true;

    /// <summary>The time after which a unit that was sent once, and is still pending, is sent again.</summary>
    internal TimeSpan ResendAfter => SweepsBeforeResending * SweepInterval;
}
