using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using Simd = System.Numerics.Vector<double>;

namespace RiskPipeline.Quant.Numerics;

/// <summary>
/// The standard normal distribution in SIMD lanes, with a small relative error far into the lower tail. For x ≥ 0,
/// N(−x) is the density times Mills' ratio, which is a polynomial in 1 / (x + 4).
/// </summary>
internal static class NormalTail
{
    private const int Terms = 20;
    private const double Offset = 4;

    // Beyond this many standard deviations the probability, 1e-198, is held constant.
    private const double Range = 30;

    // These map 1 / (x + 4), for x from 0 to the range, onto the interval from −1 to 1.
    private const double Slope = 2 / (1 / Offset - 1 / (Offset + Range));
    private const double Intercept = 1 - Slope / Offset;

    private static readonly double[] Series = FitSeries();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd Density(Simd x)
    {
        var bounded = Vector.MinNative(new Simd(Range), Vector.Abs(x));
        return SimdMath.Exp(-0.5 * bounded * bounded) * (1 / Math.Sqrt(2 * Math.PI));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd Cdf(Simd x)
    {
        var bounded = Vector.MinNative(new Simd(Range), Vector.Abs(x));
        var t = new Simd(Slope) / (bounded + new Simd(Offset)) + new Simd(Intercept);

        // Horner's rule in t⁴ runs on four sums at once, so that none waits for the one before.
        var series = Series.AsSpan(0, Terms);
        var square = t * t;
        var fourth = square * square;
        var a = Horner(series, first: 0, fourth);
        var b = Horner(series, first: 1, fourth);
        var c = Horner(series, first: 2, fourth);
        var d = Horner(series, first: 3, fourth);
        var tail = Density(bounded) * (a + t * b + square * (c + t * d));
        return Vector.ConditionalSelect(Vector.GreaterThan(x, Simd.Zero), Simd.One - tail, tail);
    }

    // Sums every fourth of the twenty terms.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Simd Horner(ReadOnlySpan<double> series, int first, Simd x)
    {
        var sum = Vector.MultiplyAddEstimate(new(series[first + 16]), x, new(series[first + 12]));
        sum = Vector.MultiplyAddEstimate(sum, x, new(series[first + 8]));
        sum = Vector.MultiplyAddEstimate(sum, x, new(series[first + 4]));
        return Vector.MultiplyAddEstimate(sum, x, new(series[first]));
    }

    // Returns the coefficients of the powers of t in the Chebyshev interpolant.
    private static double[] FitSeries()
    {
        var angles = Enumerable.Range(0, Terms).Select(node => Math.PI * (node + 0.5) / Terms).ToList();
        double MillsRatio(double angle)
        {
            var x = Slope / (Math.Cos(angle) - Intercept) - Offset;
            return Gaussian.Cdf(-x) / Gaussian.Density(x);
        }

        double Coefficient(int term) => (term == 0 ? 1 : 2) * angles.Average(angle => MillsRatio(angle) * Math.Cos(term * angle));
        var twice = new Polynomial(0, 2);
        List<Polynomial> chebyshev = [new(1.0), new(0, 1)];
        while (chebyshev.Count < Terms)
        {
            chebyshev.Add(twice * chebyshev[^1] - chebyshev[^2]);
        }

        return chebyshev.Select((polynomial, term) => Coefficient(term) * polynomial).Aggregate((sum, term) => sum + term)
            .Coefficients;
    }
}
