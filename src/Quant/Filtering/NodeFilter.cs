using System.Numerics;

namespace RiskPipeline.Quant.Filtering;

/// <summary>
/// Capponi's (2009, 5.2) exact filter, by the trapezoid rule in the previous state. Each node becomes one
/// normal law in each new mode, so the result is a positive mixture and nothing has to be fitted.
/// </summary>
public static class NodeFilter
{
    private const int MostNodes = 5000;

    /// <param name="modes">The two modes of this step.</param>
    /// <param name="accuracy">About the relative error of one step. It sets the spacing and the reach of the nodes.</param>
    public static ModeBelief Observe(this ModeBelief belief, IReadOnlyList<Mode> modes, double reading, double accuracy = 1e-14)
    {
        Require.That(accuracy is > 0 and < 1, "the filter's accuracy must be above 0 and below 1");
        Require.That(modes.Count == 2, "the filter needs two modes");
        Require.Finite(reading, "a reading");
        var olds = belief.Modes.Select(law => new OldMode(law, [.. modes], reading)).ToList();
        var best = olds.Max(old => old.BestScore);
        List<Component>[] born = [[], []];
        olds.ForEach(old => old.AddChildren(best, -Math.Log(accuracy), born));

        var total = born.Sum(children => children.Sum(child => child.Weight));
        Require.That(total > 0, "no mode can explain a reading");
        ModeLaw Law(Mode mode, int index) =>
            new([.. born[index].ConvertAll(child => child with { Weight = child.Weight / total })], mode.Next);
        return new([.. modes.Select(Law)], belief.LogLikelihood + best + Math.Log(total / (2 * Math.PI)));
    }

    private sealed class OldMode
    {
        private readonly (ModeLaw Law, Mode[] Modes, double Reading) _step;

        // Each component's exponent is log − curvature (y − mean)². The arrays are padded to whole vectors.
        private readonly double[] _logs, _curvatures, _means;

        // For each component and new mode: how well it explains the reading, and the old state's law given that.
        private readonly (double Score, double Mean, double Variance)[] _given;

        public OldMode(ModeLaw law, Mode[] modes, double reading)
        {
            var padded = (law.Components.Length / Vector<double>.Count + 1) * Vector<double>.Count;
            (_step, _logs, _curvatures, _means) =
                ((law, modes, reading), new double[padded], new double[padded], new double[padded]);
            _given = new (double, double, double)[2 * law.Components.Length];
            Array.Fill(_logs, double.NegativeInfinity);
            for (var j = 0; j < law.Components.Length; j++)
            {
                var (weight, mean, variance) = law.Components[j];
                Require.Positive(variance, "the variance of a filter's component");
                var log = Math.Log(weight);
                (_logs[j], _curvatures[j], _means[j]) = (log - Math.Log(variance) / 2, 0.5 / variance, mean);
                for (var l = 0; l < 2; l++)
                {
                    var (error, total) = (Error(l, mean), variance + modes[l].MoveVariance + modes[l].NoiseVariance);
                    var score = log - error * error / (2 * total);
                    _given[2 * j + l] = (score, mean + error * variance / total, variance * (1 - variance / total));
                    BestScore = Math.Max(BestScore, score);
                }
            }
        }

        public double BestScore { get; } = double.NegativeInfinity;

        /// <summary>Weights are relative to exp(best score) / 2π, so that a restatement underflows nothing.</summary>
        /// <param name="depth">What is smaller than exp(−depth) is left out.</param>
        public void AddChildren(double best, double depth, List<Component>[] born)
        {
            var ((law, modes, _), (low, high)) = (_step, Range(best - depth));
            if (low > high)
            {
                return;
            }

            var sharpest = 2 * _curvatures.Max() + 1 / Math.Min(modes[0].MoveVariance, modes[1].MoveVariance);
            var step = Math.PI * Math.Sqrt(2 / (depth * (sharpest + law.Next.Slope * law.Next.Slope)));
            Require.That(
                (high - low) / step < MostNodes, "the filter's prior is too wide, or its switch too steep, for its nodes");
            Span<double> totals =
                [modes[0].MoveVariance + modes[0].NoiseVariance, modes[1].MoveVariance + modes[1].NoiseVariance];
            for (var y = low; y < high + step; y += step)
            {
                double Fit(int l, double total) => -Error(l, y) * Error(l, y) / (2 * total);
                var closest = Math.Max(Fit(0, totals[0]), Fit(1, totals[1]));
                var (mass, rarer) = (step * Density(y, closest - best), law.Next.Intercept + law.Next.Slope * y < 0 ? 1 : 0);
                var rare = law.Next.To(rarer, y);
                for (var l = 0; l < 2; l++)
                {
                    var gain = modes[l].MoveVariance / totals[l];
                    var likelihood = Math.Exp(Fit(l, totals[l]) - closest) / Math.Sqrt(totals[l]);
                    var weight = mass * (l == rarer ? rare : 1 - rare) * likelihood;
                    born[l].Add(new(weight, y + modes[l].Drift + gain * Error(l, y), gain * modes[l].NoiseVariance));
                }
            }
        }

        private double Error(int mode, double state) =>
            _step.Reading - _step.Modes[mode].Bias - _step.Modes[mode].Drift - state;

        /// <summary>Where the old state lies, given the new reading.</summary>
        private (double Low, double High) Range(double leastScore)
        {
            var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (var (score, mean, variance) in _given)
            {
                if (2 * (score - leastScore) is > 0 and var room)
                {
                    var reach = Math.Sqrt(room * variance);
                    (low, high) = (Math.Min(low, mean - reach), Math.Max(high, mean + reach));
                }
            }

            return (low, high);
        }

        private double Density(double y, double logFactor)
        {
            // Below this an exponential is 0 for our purposes, and a subnormal one would be slow.
            var (sum, floor) = (Vector<double>.Zero, new Vector<double>(-600));
            for (var j = 0; j < _logs.Length; j += Vector<double>.Count)
            {
                var distance = new Vector<double>(_means, j) - new Vector<double>(y);
                var exponent = new Vector<double>(_logs, j) - new Vector<double>(_curvatures, j) * distance * distance;
                sum += Vector.Exp(Vector.Max(exponent + new Vector<double>(logFactor), floor));
            }

            return Vector.Sum(sum);
        }
    }
}
