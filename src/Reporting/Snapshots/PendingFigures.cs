using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>
/// Says which kinds of figure some trade or netting set is still waiting for, for the first time. A close waits for none.
/// </summary>
internal readonly record struct PendingFigures(bool Values, bool TradeSensitivities, bool NettingSetSensitivities)
{
    private static readonly Caveat NotYet = new(Status.Partial, "leaves out trades or netting sets that are not yet valued");

    private static readonly HashSet<string> OfTrades = [.. Measure.Sensitivities, Measure.MemberCs01];

    public bool Affects(string measure) => Values
        || (TradeSensitivities && OfTrades.Contains(measure))
        || (NettingSetSensitivities && Measure.OfAdjustments.ContainsKey(measure));

    /// <summary>The caveats of a total of a measure, if it lacks parts that are not yet valued.</summary>
    public Caveat[] Caveats(string measure) => Affects(measure) ? [NotYet] : [];
}
