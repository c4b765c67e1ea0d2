using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Summaries;

/// <summary>Distinguishes a figure whose status is about its own subject from one that inherits another subject's.</summary>
internal static class StatusOrigin
{
    private static readonly HashSet<string> AggregatedMeasures =
    [
        .. Measure.Sensitivities, .. Measure.OfAdjustments.Keys,
        Measure.MemberCs01, Measure.HedgeNotional, Measure.CvaHedgeNotional,
    ];

    /// <summary>A stale netting set makes neither the curves of its names stale, nor the values of its trades.</summary>
    public static bool IsOwn(Figure figure) => figure.Scope switch
    {
        Scope.Name or Scope.Index => !AggregatedMeasures.Contains(figure.Measure),
        Scope.Trade => !Measure.Allocations.Contains(figure.Measure),
        _ => true,
    };
}
