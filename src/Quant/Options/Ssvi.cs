using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Options;

/// <summary>
/// One expiry's smile in the surface SVI form of Gatheral and Jacquier (2014). The total variance at log moneyness k is
/// θ/2 × (1 + ρφk + √((φk + ρ)² + 1 − ρ²)).
/// </summary>
/// <param name="Variance">θ, the total variance at the money.</param>
/// <param name="Curvature">φ, the scale of the log moneyness.</param>
/// <param name="Skew">ρ, from −1 to 1.</param>
internal sealed record Ssvi(double Expiry, double Variance, double Curvature, double Skew)
{
    public const int ParameterCount = 3;

    public double Expiry { get; } = Require.Positive(Expiry, "the expiry");

    public double Variance { get; } = Require.Positive(Variance, "the smile's variance");

    public double Curvature { get; } = Require.NotNegative(Curvature, "the smile's curvature");

    public double Skew { get; } = Require.Correlation(Skew, "the smile's skew");

    /// <summary>The arbitrage-free smile that is nearest to some implied volatilities, by least squares.</summary>
    public static Ssvi Fit(double expiry, IReadOnlyList<(double LogMoneyness, double Volatility)> points)
    {
        Require.That(points.Count >= ParameterCount, "a smile needs three quotes");

        // The fit's parameters are ln θ, φ as a fraction of its no-arbitrage bound, and ρ.
        Ssvi Smile(double[] p) => new(expiry, Math.Exp(p[0]), p[1] * MaxCurvature(Math.Exp(p[0]), p[2]), p[2]);
        var atTheMoney = points.MinBy(point => Math.Abs(point.LogMoneyness)).Volatility;
        var fit = LeastSquares.Fit(
            p => [.. points.Select(point => Smile(p).Volatility(point.LogMoneyness) - point.Volatility)],
            start: [Math.Log(atTheMoney * atTheMoney * expiry), 0.3, -0.3],
            bounds: [(-20, 5), (0, 0.999), (-0.999, 0.999)]);
        return Smile(fit.Parameters);
    }

    /// <summary>The implied volatility at a log moneyness, ln(strike / forward).</summary>
    public double Volatility(double logMoneyness)
    {
        var k = Curvature * logMoneyness;
        return Math.Sqrt(Variance / 2 * (1 + Skew * k + Math.Sqrt((k + Skew) * (k + Skew) + 1 - Skew * Skew)) / Expiry);
    }

    /// <summary>The largest φ without butterfly arbitrage: θφ(1 + |ρ|) and θφ²(1 + |ρ|) are at most 4 (Theorem 4.2).</summary>
    private static double MaxCurvature(double variance, double skew)
    {
        var bound = 4 / (variance * (1 + Math.Abs(skew)));
        return Math.Min(bound, Math.Sqrt(bound));
    }
}
