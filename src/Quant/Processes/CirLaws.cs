using System.Numerics;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Processes;

/// <summary>
/// The laws of a CIR process and its integral as atoms. Each is the trapezoid rule on its density, in a variable in which
/// that is smooth, so a few atoms integrate well even when the Feller condition fails and the law spans decades.
/// </summary>
internal static class CirLaws
{
    private const double Deviations = 4.3;

    // Below this deviation over the mean a law is so nearly normal that two moments describe it, and inversion is slow.
    private const double Narrow = 0.1;

    /// <summary>The value at a time.</summary>
    /// <param name="step">Between atoms, in deviations of the square root.</param>
    public static Atom[] End(Cir process, double time, double step)
    {
        var (moments, scale) = (process.Moments(time), process.Scale(time));
        if (IsNarrow(moments))
        {
            var deviation = Math.Sqrt(moments.Variance) / (2 * moments.Mean);
            var scores = Steps(-Deviations, Deviations, step);
            return Atom.WithMean(scores.Select(z => new Atom(Math.Pow(1 + deviation * z, 2), Gaussian.Density(z))), moments.Mean);
        }

        // Atoms are even in the square root far from 0 and in the logarithm near it. One more holds all that lies lower.
        const double Lowest = -3;
        static double Root(double u) => Math.Log(1 + Math.Exp(u));
        var centre = Math.Sqrt(moments.Mean / scale);
        var points = Steps(Math.Max(centre - 1.5 * Deviations, Lowest), centre + Deviations + 0.5, step).ToList();
        var atoms = points.ConvertAll(u =>
        {
            var (end, slope) = (scale * Root(u) * Root(u), 2 * scale * Root(u) / (1 + Math.Exp(-u)));
            return new Atom(end, new CirBridge(process, time, end).Density * slope * step);
        });
        var meanBelow = scale * Math.Pow(Root(points[0] - step / 2), 2) * process.Feller / (1 + process.Feller);
        return Atom.WithMean([new(meanBelow, Math.Max(1 - atoms.Sum(atom => atom.Probability), 0)), .. atoms], moments.Mean);
    }

    /// <summary>The integral up to a time.</summary>
    /// <param name="step">The most between atoms, in the logarithm.</param>
    /// <param name="precise">More terms and wider tails. Otherwise a mean over the atoms is off by a few millionths.</param>
    public static Atom[] Integral(Cir process, double time, double step, bool precise = false)
    {
        var moments = process.Moments(time);
        return Invert(w => process.Transform(w, time).Value, moments.IntegralMean, moments.IntegralVariance, step, precise);
    }

    /// <summary>The integral, given the value at its end.</summary>
    public static Atom[] IntegralGivenEnd(Cir process, double time, double end, double step)
    {
        var moments = process.Moments(time);
        if (IsNarrow(moments))
        {
            var slope = moments.Covariance / moments.Variance;
            var residual = moments.IntegralVariance - slope * moments.Covariance;
            return Lognormal(moments.IntegralMean + slope * (end - moments.Mean), residual, step);
        }

        var bridge = new CirBridge(process, time, end);
        var (mean, variance) = bridge.Moments();
        return Invert(bridge.Transform, mean, variance, step);
    }

    /// <summary>The mean of the value at a time, given the integral up to it.</summary>
    public static double EndGivenIntegral(Cir process, double time, double integral)
    {
        var moments = process.Moments(time);
        var spread = Math.Sqrt(moments.IntegralVariance) / moments.IntegralMean;
        if (spread < Narrow)
        {
            return moments.Mean + moments.Covariance / moments.IntegralVariance * (integral - moments.IntegralMean);
        }

        Complex Weighted(Complex w) => process.Transform(w, time) is var (value, factor) ? value * factor : default;
        var density = LaplaceInversion.At(integral, w => process.Transform(w, time).Value, Terms(spread));
        return density > 0 ? Math.Max(LaplaceInversion.At(integral, Weighted, Terms(spread)) / density, 0) : 0;
    }

    private static bool IsNarrow(CirMoments moments) => Math.Sqrt(moments.Variance) < Narrow * moments.Mean;

    private static int Terms(double spread) => (int)(8 + 1.6 / spread);

    private static Atom[] Invert(
        Func<Complex, Complex> transform, double mean, double variance, double step, bool precise = false)
    {
        var spread = Math.Sqrt(Math.Max(variance, 0)) / mean;
        if (spread < Narrow)
        {
            return Lognormal(mean, variance, step);
        }

        // The range is an inverse Gaussian's, whose lower tail is up to three times too thin when the law is wide.
        var widening = Math.Sqrt(3 - 2 / (1 + spread * spread));
        double Reach(double deviations) => 2 * Math.Asinh(deviations * spread / 2);
        var (tail, terms) = precise ? (Deviations + 1, 2 * Terms(spread)) : (Deviations, Terms(spread));
        var (low, high) = (-Reach(widening * tail), Reach(tail));
        var points = Steps(low, high, Math.Min(step, 1.25 * spread / Math.Sqrt(1 + spread * spread)));
        var values = points.Select(u => mean * Math.Exp(u));
        return Atom.WithMean(values.Select(x => new Atom(x, x * LaplaceInversion.At(x, transform, terms))), mean);
    }

    private static Atom[] Lognormal(double mean, double variance, double step)
    {
        var deviation = Math.Sqrt(Math.Log(1 + Math.Max(variance, 0) / (mean * mean)));
        if (deviation < step / 6)
        {
            // Gauss-Hermite's three points are enough for a law that is much narrower than the step.
            var far = Math.Exp(Math.Sqrt(3) * deviation);
            return Atom.WithMean([new(1 / far, 1), new(1, 4), new(far, 1)], mean);
        }

        var scores = Steps(-Deviations, Deviations, Math.Min(step / deviation, 1.25));
        return Atom.WithMean(scores.Select(z => new Atom(Math.Exp(deviation * z), Gaussian.Density(z))), mean);
    }

    private static IEnumerable<double> Steps(double low, double high, double step)
    {
        var count = (int)Math.Ceiling((high - low) / step);
        return Enumerable.Range(0, count).Select(i => (low + high) / 2 + step * (i - (count - 1) / 2.0));
    }
}
