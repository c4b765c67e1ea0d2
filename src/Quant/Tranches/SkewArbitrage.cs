using RiskPipeline.Quant.Dates;
using static System.FormattableString;

namespace RiskPipeline.Quant.Tranches;

/// <summary>Expected losses that base correlation can give, but no model of the whole pool could.</summary>
internal static class SkewArbitrage
{
    // Of the tranche's notional: well above the error of the integration, and too small to matter.
    private const double Tolerance = 1e-6;

    // A neighbour that is thinner than this would magnify that error.
    private const double Thinnest = 1e-4;

    /// <summary>The first date on which a tranche's expected loss is negative, has fallen, or exceeds its notional.</summary>
    public static string? OverTime(Tranche tranche, TrancheState[] path, TrancheSchedule dates)
    {
        var highest = 0.0;
        foreach (var (state, time) in path.Zip(dates.Times))
        {
            highest = Math.Max(highest, state.Loss);
            var fault = state.Loss < -Tolerance ? "a negative expected loss"
                : state.Loss < highest - Tolerance ? "a falling expected loss"
                : state.Outstanding < -Tolerance ? "an expected loss above its notional"
                : null;
            if (fault is not null)
            {
                var date = dates.Today.AddDays((int)Math.Round(time * 365));
                return Invariant($"base correlation gives the {tranche} tranche {fault}: {state.Loss:0.####%} by {date.ToIso()}");
            }
        }

        return null;
    }

    /// <summary>
    /// Whether the base loss fails to be concave around a tranche: it is then expected to lose more than the slice down to the
    /// next strike below it, or less than the slice up to the next above.
    /// </summary>
    public static string? AcrossStrikes(Tranche tranche, double[] strikes, Func<Tranche, double?> lossRate)
    {
        string? Inverted(Tranche junior, Tranche senior) => (lossRate(junior), lossRate(senior)) is ({ } low, { } high)
            && high > low + Tolerance
                ? Invariant($"base correlation makes the {senior} tranche lose more than the {junior} tranche below it: ")
                    + Invariant($"{high:0.####%} against {low:0.####%} by maturity")
                : null;

        var below = Array.FindAll(strikes, strike => strike < tranche.Attachment - Thinnest);
        var above = Array.FindAll(strikes, strike => strike > tranche.Detachment + Thinnest);
        return (below is [] ? null : Inverted(new(below.Max(), tranche.Attachment), tranche))
            ?? (above is [] ? null : Inverted(tranche, new(tranche.Detachment, above.Min())));
    }
}
