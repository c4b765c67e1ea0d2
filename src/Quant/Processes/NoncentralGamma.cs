using System.Numerics;
using MathNet.Numerics;

namespace RiskPipeline.Quant.Processes;

/// <summary>
/// The transition density of a square-root process: exp(−l − v/c) v^(a−1) c^(−a) 0F1(; a; l v/c) / Γ(a). The scale c and the
/// noncentrality l may be complex, as in Heston's joint law. Unlike the Bessel form, 0F1 has no branch cut.
/// </summary>
internal sealed class NoncentralGamma(double shape, Complex scale, Complex noncentrality)
{
    private const double Huge = 1e100;
    private const int MostTerms = 1_000_000;

    private readonly Complex _constant = -noncentrality - shape * Complex.Log(scale) - SpecialFunctions.GammaLn(shape);
    private readonly Complex _perScale = 1 / scale;

    /// <summary>The density times exp(logFactor), which may be far outside a double's range on its own.</summary>
    public Complex Density(double value, Complex logFactor = default)
    {
        var (z, exponent) = (noncentrality * _perScale * value, _constant + logFactor - _perScale * value);
        var (sum, term, largest) = (Complex.One, Complex.One, 1.0);
        for (var (n, size) = (1, 1.0); size > 1e-15 * largest; n++)
        {
            Require.That(n < MostTerms, "the volatility of a square-root process is too small for its density to be summed");
            term *= z * (1 / (n * (shape + n - 1)));
            (sum, size) = (sum + term, Math.Abs(term.Real) + Math.Abs(term.Imaginary));
            largest = Math.Max(largest, size);
            if (size > Huge)
            {
                (sum, term, size, largest) = (sum / Huge, term / Huge, size / Huge, largest / Huge);
                exponent += Math.Log(Huge);
            }
        }

        return sum * Complex.Exp(exponent + (shape - 1) * Math.Log(value));
    }
}
