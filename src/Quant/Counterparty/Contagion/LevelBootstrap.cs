using System.Numerics.Tensors;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>
/// Bootstraps the intensity levels that reproduce a credit curve's survival probabilities. Survivors drift towards good states,
/// so a constant level gives a falling hazard rate. The pieces are therefore made short enough for survival to be accurate
/// between their ends too.
/// </summary>
internal sealed class LevelBootstrap
{
    private const double SurvivalTolerance = 1e-5;

    // Pieces start short and at most double, so that a default probability over a few days is right relative to its size.
    private const double FirstPiece = 0.01;

    // This limit on a piece's cumulative hazard keeps its survival probability far from underflow.
    private const double MaxCumulativeHazard = 100;
    private const double MaxLevelMultiple = 1e6;

    private readonly HiddenChain _chain;
    private readonly double[] _shape;

    // From each state, this is the rate at which the chain's moves change the shape.
    private readonly double[] _shapeDrifts;

    public LevelBootstrap(HiddenChain chain, double steepness)
    {
        _chain = chain;
        _shape = StateDependence.Shape(chain, steepness);
        _shapeDrifts = chain.Drifts(_shape);
    }

    public StateIntensity Fit(CreditCurve curve, double horizon)
    {
        var times = new List<double>();
        var levels = new List<double>();
        double[] distribution = [.. _chain.Prior];
        var time = 0.0;
        var piece = 0;
        while (time < horizon)
        {
            if (time >= curve.Hazards.End(piece))
            {
                piece++;
            }

            var hazard = curve.Hazards.Rate(piece);
            var maxLength = MaxPieceLength(distribution, hazard, time, curve.Survival(time));
            var end = Math.Min(time + maxLength, Math.Min(curve.Hazards.End(piece), horizon));
            if ((hazard == 0 ? 0 : Level(distribution, hazard, end - time)) is not { } level)
            {
                throw new CalibrationException(
                    FormattableString.Invariant($"no intensity gives the hazard rate of {hazard} after {time:0.##} years"));
            }

            var survival = EvolveAndSum(distribution, level, end - time);
            TensorPrimitives.Divide<double>(distribution, survival, distribution);
            times.Add(end);
            levels.Add(level);
            time = end;
        }

        return new(_shape, times, levels);
    }

    // A hazard with slope s, matched over a piece of length h, misses the survival by s h² / 8 of itself in the middle.
    private double MaxPieceLength(double[] distribution, double hazard, double time, double survival)
    {
        var mean = SimdMath.Dot(distribution, _shape);
        var selection = 0.0;
        var migration = SimdMath.Dot(distribution, _shapeDrifts);
        for (var state = 0; state < distribution.Length; state++)
        {
            selection += distribution[state] * _shape[state] * (_shape[state] - mean);
        }

        // The slope may be passing through 0, so it is trusted only for a span over which the distribution changes little.
        var slope = Math.Abs(hazard / mean * (migration - hazard / mean * selection));
        var maxLength = Math.Min(Math.Sqrt(8 * SurvivalTolerance / slope), (1 + time) / 3) / Math.Sqrt(survival);
        return Math.Min(maxLength, Math.Min(FirstPiece + time, MaxCumulativeHazard / hazard));
    }

    /// <summary>The level that gives the hazard rate on average over a span, or null if there is none.</summary>
    private double? Level(double[] distribution, double hazard, double span)
    {
        var start = hazard / SimdMath.Dot(distribution, _shape);
        var trial = new double[distribution.Length];
        double HazardError(double multiple)
        {
            distribution.CopyTo(trial, 0);
            return -Math.Log(EvolveAndSum(trial, multiple * start, span)) - hazard * span;
        }

        return start * Root.OfRising(HazardError, guess: 1, step: 0.125, (0, MaxLevelMultiple), accuracy: 1e-10);
    }

    /// <summary>Advances the distribution in place over a span, and returns the probability of surviving it.</summary>
    private double EvolveAndSum(double[] distribution, double level, double span)
    {
        Span<double> hazard = stackalloc double[distribution.Length];
        TensorPrimitives.Multiply(_shape, level * span, hazard);
        _chain.Evolve(distribution, span, hazard);
        return TensorPrimitives.Sum<double>(distribution);
    }
}
