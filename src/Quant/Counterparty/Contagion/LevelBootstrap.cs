using System.Numerics.Tensors;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>
/// The levels at which a name survives as its credit curve says. Survivors drift towards good states, so a constant level
/// gives a falling hazard: the pieces are made short enough for the survival to be right between their ends too.
/// </summary>
internal sealed class LevelBootstrap(HiddenChain chain, double steepness)
{
    private const double SurvivalTolerance = 1e-5;

    // Pieces start short and at most double, so that a default probability over a few days is right relative to its size.
    private const double FirstPiece = 0.01;

    // Keeps a piece's survival far from underflow.
    private const double MostHazard = 100;

    private readonly double[] _shape = StateDependence.Shape(chain, steepness);

    public StateIntensity Fit(CreditCurve curve, double horizon)
    {
        var (times, levels) = (new List<double>(), new List<double>());
        double[] law = [.. chain.Prior];
        for (var (time, piece) = (0.0, 0); time < horizon; time = times[^1])
        {
            piece += time < curve.Hazards.End(piece) ? 0 : 1;
            var hazard = curve.Hazards.Rate(piece);
            var longest = LongestPiece(law, hazard, time, curve.Survival(time));
            var end = Math.Min(time + longest, Math.Min(curve.Hazards.End(piece), horizon));
            var level = hazard == 0 ? 0 : Level(law, hazard, end - time) ?? throw new CalibrationException(
                FormattableString.Invariant($"no intensity gives the hazard rate of {hazard} after {time:0.##} years"));
            TensorPrimitives.Divide<double>(law, Survive(law, level, end - time), law);
            times.Add(end);
            levels.Add(level);
        }

        return new(_shape, times, levels);
    }

    // A hazard with slope s, matched over a piece of length h, misses the survival by s h² / 8 of itself in the middle.
    private double LongestPiece(double[] law, double hazard, double time, double survival)
    {
        var mean = TensorPrimitives.Dot<double>(law, _shape);
        var (selection, migration) = (0.0, 0.0);
        for (var from = 0; from < law.Length; from++)
        {
            selection += law[from] * _shape[from] * (_shape[from] - mean);
            for (var to = 0; to < law.Length; to++)
            {
                migration += law[from] * chain.Rate(from, to) * _shape[to];
            }
        }

        // The slope may be passing through 0, so it is trusted only for a span over which the law changes little.
        var slope = Math.Abs(hazard / mean * (migration - hazard / mean * selection));
        var longest = Math.Min(Math.Sqrt(8 * SurvivalTolerance / slope), (1 + time) / 3) / Math.Sqrt(survival);
        return Math.Min(longest, Math.Min(FirstPiece + time, MostHazard / hazard));
    }

    private double? Level(double[] law, double hazard, double span)
    {
        var (start, trial) = (hazard / TensorPrimitives.Dot<double>(law, _shape), new double[law.Length]);
        double Excess(double multiple)
        {
            law.CopyTo(trial, 0);
            return -Math.Log(Survive(trial, multiple * start, span)) - hazard * span;
        }

        return start * Root.OfRising(Excess, guess: 1, step: 0.125, (0, 1e6), accuracy: 1e-10);
    }

    private double Survive(double[] law, double level, double span)
    {
        Span<double> hazard = stackalloc double[law.Length];
        TensorPrimitives.Multiply(_shape, level * span, hazard);
        chain.Evolve(law, span, hazard);
        return TensorPrimitives.Sum<double>(law);
    }
}
