using System.Numerics;
using MathNet.Numerics;

namespace RiskPipeline.Quant.Processes;

/// <summary>
/// The transition density of a square-root process at v: exp(−λ − v/c) v^(a−1) c^(−a) 0F1(; a; λv/c) / Γ(a), with shape a. The
/// scale c and the noncentrality λ may be complex, as in Heston's joint distribution. Unlike the Bessel form, the hypergeometric
/// function 0F1 has no branch cut.
/// </summary>
internal sealed class NoncentralGamma(double shape, Complex scale, Complex noncentrality)
{
    private const double RescaleThreshold = 1e100;
    private const double Tolerance = 1e-15;
    private const int MaxTerms = 1_000_000;

    private readonly Complex _constant = -noncentrality - shape * Complex.Log(scale) - SpecialFunctions.GammaLn(shape);
    private readonly Complex _inverseScale = 1 / scale;

    /// <summary>The density times exp(logFactor), which may be far outside a double's range on its own.</summary>
    public Complex Density(double value, Complex logFactor = default)
    {
        var z = noncentrality * _inverseScale * value;
        var exponent = _constant + logFactor - _inverseScale * value;
        var sum = Complex.One;
        var term = Complex.One;
        var largest = 1.0;
        var size = 1.0;
        for (var n = 1; size > Tolerance * largest; n++)
        {
            Require.That(n < MaxTerms, "the volatility of a square-root process is too small for its density to be summed");
            term *= z * (1 / (n * (shape + n - 1)));
            sum += term;
            size = Math.Abs(term.Real) + Math.Abs(term.Imaginary);
            largest = Math.Max(largest, size);
            if (size > RescaleThreshold)
            {
                sum /= RescaleThreshold;
                term /= RescaleThreshold;
                size /= RescaleThreshold;
                largest /= RescaleThreshold;
                exponent += Math.Log(RescaleThreshold);
            }
        }

        return sum * Complex.Exp(exponent + (shape - 1) * Math.Log(value));
    }
}
