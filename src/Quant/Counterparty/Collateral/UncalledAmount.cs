using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Collateral;

/// <summary>
/// The margin that is required but too small to be called. It is a daily random walk that is set back to 0 whenever it reaches
/// either minimum. Between payments it forgets its past, and tends to its stationary distribution.
/// </summary>
/// <param name="theirs">The counterparty's minimum transfer.</param>
/// <param name="ours">Our minimum transfer.</param>
/// <param name="orientation">1 or -1. It is the opposite for the counterparty, whose draws then mirror ours.</param>
internal sealed class UncalledAmount(double theirs, double ours, int orientation)
{
    /// <summary>A daily random walk passes a barrier by this many standard deviations on average (Siegmund, 1979).</summary>
    public const double Overshoot = 0.5826;

    // A path counts as partly called within this distance of a probability, or within this part of the minimums.
    private const double Width = 0.1;

    private static readonly (ulong[] Size, ulong[] Event) EarlyKeys = Keys("before payments");
    private static readonly (ulong[] Size, ulong[] Event) LateKeys = Keys("after payments");

    private readonly StateVariable _amount = new();
    private readonly double _range = theirs + ours;
    private readonly double _stationaryVariance = (theirs * theirs + theirs * ours + ours * ours) / 18;

    /// <summary>Moves on to a time step. Its payments fall in the middle of the days since the step before.</summary>
    /// <param name="payments">The change that they make to the required margin.</param>
    public PathVector Advance(PathBatch batch, int step, double days, PathVector dailyStdDev, PathVector payments)
    {
        var memory = Exp(-days / 4 / _stationaryVariance * dailyStdDev * dailyStdDev);
        var novelty = Sqrt(1 - memory * memory);
        var early = memory * batch.Previous(_amount, step) + novelty * Stationary(batch, step, EarlyKeys, dailyStdDev);
        var shifted = early + payments;

        // The smoothing starts near the minimums, so that it does not wear down an amount that is within them.
        var width = Width * _range;
        var kept = shifted * Step(shifted, theirs + width / 2, -width) * Step(shifted, -ours - width / 2, width);
        return batch.States.Save(_amount, step, memory * kept + novelty * Stationary(batch, step, LateKeys, dailyStdDev));
    }

    private static (ulong[], ulong[]) Keys(string when) =>
        ([SplitMix.Key($"uncalled amount {when}")], [SplitMix.Key($"uncalled {when}")]);

    private PathVector Stationary(PathBatch batch, int step, (ulong[] Size, ulong[] Event) keys, PathVector dailyStdDev)
    {
        // Between two calls it spends ab / s² + (a + b) / (s √(2π)) days uncalled, for minimums a and b and a daily move of s.
        var uncalledDays = _range * Gaussian.Density(0) * dailyStdDev + theirs * ours;
        var probability = uncalledDays / (uncalledDays + dailyStdDev * dailyStdDev);
        var isUncalled = Step(probability - batch.Uniforms(keys.Event, step), 0, Width);

        // Its density is flat if a day's move is large, and otherwise a triangle.
        var flat = orientation * _range * (batch.Uniforms(keys.Size, step) - 0.5) + (theirs - ours) / 2;
        var triangular = Sqrt(ours * (ours - Positive(-flat))) - Sqrt(theirs * (theirs - Positive(flat))) + (theirs - ours);
        var overshoots = 2 * Overshoot * dailyStdDev;
        var flatness = overshoots / Sqrt(overshoots * overshoots + _range * _range / 4);
        return isUncalled * (triangular + flatness * (flat - triangular));
    }
}
