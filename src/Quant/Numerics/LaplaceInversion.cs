using System.Numerics;
using MathNet.Numerics;

namespace RiskPipeline.Quant.Numerics;

/// <summary>A function on the positive axis from its Laplace transform, by Euler summation (Abate and Whitt, 1995).</summary>
internal static class LaplaceInversion
{
    // The aliasing error is exp(−Damping), 1e-8.
    private const double Damping = 18.4;
    private const int Averaged = 10;

    // The share of the averaged partial sums that hold each of the last terms.
    private static readonly double[] Taper =
    [
        .. Enumerable.Range(1, Averaged).Select(first =>
            Enumerable.Range(first, Averaged + 1 - first).Sum(k => SpecialFunctions.Binomial(Averaged, k)) / (1 << Averaged)),
    ];

    /// <param name="terms">Before the averaging. A density needs about 8 + 1.6 times its mean over its deviation.</param>
    public static double At(double x, Func<Complex, Complex> transform, int terms)
    {
        var sum = transform(Damping / (2 * x)).Real / 2;
        for (var k = 1; k <= terms + Averaged; k++)
        {
            var term = transform(new(Damping / (2 * x), k * Math.PI / x)).Real * (k > terms ? Taper[k - terms - 1] : 1);
            sum += k % 2 == 0 ? term : -term;
        }

        return Math.Exp(Damping / 2) / x * sum;
    }
}
