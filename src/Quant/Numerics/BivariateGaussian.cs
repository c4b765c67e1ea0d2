namespace RiskPipeline.Quant.Numerics;

/// <summary>Two correlated standard normal variables.</summary>
internal static class BivariateGaussian
{
    // Nothing that a double can show lies beyond.
    private const double Range = 40;

    private static readonly (double[] Nodes, double[] Weights) FromIndependence = GaussLegendre.Panels([0, 1], 20);

    // Near a correlation of 1 the integrand turns on within an angle of |x − y|, however small: panels shrink toward it.
    private static readonly (double[] Nodes, double[] Weights) FromIdentity =
        GaussLegendre.Panels([0, .. Enumerable.Range(-30, 31).Select(power => Math.Pow(2, power))], 10);

    /// <summary>P(X ≤ x, Y ≤ y), to about 1e-14, by integrating the density over the correlation (Plackett, 1954).</summary>
    public static double Cdf(double x, double y, double correlation)
    {
        Require.That(Math.Abs(correlation) <= 1, "a correlation must be from -1 to 1");
        (x, y) = (Math.Clamp(x, -Range, Range), Math.Clamp(y, -Range, Range));
        var angle = Math.Acos(correlation);
        var probability = correlation switch
        {
            > 0.925 => Gaussian.Cdf(Math.Min(x, y)) - Integral(x, y, 0, angle, FromIdentity),
            < -0.925 => Gaussian.Cdf(x) - Cdf(x, -y, -correlation),
            _ => Gaussian.Cdf(x) * Gaussian.Cdf(y) + Integral(x, y, angle, Math.PI / 2, FromIndependence),
        };
        return Math.Clamp(probability, 0, 1);
    }

    /// <summary>P(X &gt; x, Y &gt; y).</summary>
    public static double Above(double x, double y, double correlation) => Cdf(-x, -y, correlation);

    // The correlation is the cosine of the angle.
    private static double Integral(double x, double y, double from, double to, (double[] Nodes, double[] Weights) rule)
    {
        var sum = 0.0;
        for (var i = 0; i < rule.Nodes.Length && from != to; i++)
        {
            var (sin, cos) = Math.SinCos(from + (to - from) * rule.Nodes[i]);
            sum += rule.Weights[i] * Math.Exp(-(x - y) * (x - y) / (2 * sin * sin) - x * y / (1 + cos));
        }

        return sum * (to - from) / (2 * Math.PI);
    }
}
