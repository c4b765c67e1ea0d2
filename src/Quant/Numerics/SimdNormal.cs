using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RiskPipeline.Quant.Numerics;

/// <summary>
/// The standard normal distribution function in SIMD lanes. The scalar version would be most of a tranche's cost.
/// </summary>
internal static class SimdNormal
{
    /// <summary>Beyond this many standard deviations the tail probability is below 1e-17, and is taken as 0.</summary>
    public const double Range = 8.5;
    private const double PointsPerUnit = 64;

    private static readonly (double Cdf, double Density)[] Table =
    [
        (0, 0),
        .. Enumerable.Range(1, (int)(2 * Range * PointsPerUnit) - 1)
            .Select(point => point / PointsPerUnit - Range)
            .Select(x => (Gaussian.Cdf(x), Gaussian.Density(x))),
        (1, 0),
    ];

    /// <summary>N(score) to 2e-15, by the Taylor series of degree 5 about the nearest tabulated point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Cdf(Vector<double> score) => CdfAndDensity(score).Cdf;

    /// <summary>The same, with the density to 1e-12.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Cdf, Vector<double> Density) CdfAndDensity(Vector<double> score)
    {
        var one = Vector<double>.One;
        var range = new Vector<double>(Range);
        var bounded = Vector.ClampNative(score, -range, range);
        var points = Vector.Round((bounded + range) * PointsPerUnit);
        var (cdf, density) = Gather(points);

        // The density's derivatives are the density times Hermite polynomials of alternating sign.
        var x = points * (1 / PointsPerUnit) - range;
        var offset = bounded - x;
        var hermite2 = x * x - one;
        var hermite3 = x * hermite2 - 2 * x;
        var hermite4 = x * hermite3 - 3 * hermite2;
        var higher = hermite2 * (1.0 / 6) - offset * (hermite3 * (1.0 / 24) - offset * hermite4 * (1.0 / 120));
        var series = one - offset * (x * 0.5 - offset * higher);
        var ofDensity = hermite2 * 0.5 - offset * (hermite3 * (1.0 / 6) - offset * hermite4 * (1.0 / 24));
        return (cdf + density * offset * series, density * (one - offset * (x - offset * ofDensity)));
    }

    // Looks up each lane in the table. The lanes are joined in registers, because writing them one by one and then reading the
    // whole vector stalls the processor.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Cdf, Vector<double> Density) Gather(Vector<double> points)
    {
        var first = GatherPair(points[0], points[1]);
        if (Vector<double>.Count == 2)
        {
            return (first.Cdf.AsVector(), first.Density.AsVector());
        }

        var second = GatherPair(points[2], points[3]);
        var cdf = Vector256.Create(first.Cdf, second.Cdf);
        var density = Vector256.Create(first.Density, second.Density);
        if (Vector<double>.Count == 4)
        {
            return (cdf.AsVector(), density.AsVector());
        }

        var third = GatherPair(points[4], points[5]);
        var fourth = GatherPair(points[6], points[7]);
        return (
            Vector512.Create(cdf, Vector256.Create(third.Cdf, fourth.Cdf)).AsVector(),
            Vector512.Create(density, Vector256.Create(third.Density, fourth.Density)).AsVector());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<double> Cdf, Vector128<double> Density) GatherPair(double point, double other)
    {
        var first = Table[double.ConvertToIntegerNative<int>(point)];
        var second = Table[double.ConvertToIntegerNative<int>(other)];
        return (Vector128.Create(first.Cdf, second.Cdf), Vector128.Create(first.Density, second.Density));
    }
}
