namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>The law of a loss on a lattice.</summary>
/// <param name="first">The point of the first probability. Negative points are gains.</param>
public sealed class LossDistribution(double unit, int first, double[] probabilities)
{
    // Without it, a level that the distribution function meets exactly would be left to rounding.
    private const double Rounding = 1e-12;

    public double Unit => unit;

    public IEnumerable<(double Loss, double Probability)> Points => probabilities.Select((each, i) => (unit * (first + i), each));

    public double Mean => Points.Sum(point => point.Loss * point.Probability);

    /// <summary>The least loss that is not exceeded with this probability.</summary>
    public double ValueAtRisk(double level) => unit * Tail(level).Point;

    /// <summary>The mean of the worst outcomes that together have the probability 1 - level.</summary>
    public double ExpectedShortfall(double level)
    {
        var edge = ValueAtRisk(level);
        return edge + Points.Sum(point => Math.Max(point.Loss - edge, 0) * point.Probability) / (1 - level);
    }

    internal static double RequireLevel(double level)
    {
        Require.That(level is > 0 and <= 0.999999 + Rounding, "a confidence level must be above 0 and at most 99.9999%");
        return level;
    }

    internal LossTail Tail(double level)
    {
        var (index, beyond) = (probabilities.Length - 1, 0.0);
        for (var room = 1 - RequireLevel(level); index > 0 && beyond + probabilities[index] <= room + Rounding; index--)
        {
            beyond += probabilities[index];
        }

        return new(first + index, Math.Clamp((1 - level - beyond) / probabilities[index], 0, 1), 1 - level);
    }
}

/// <summary>The worst outcomes of some total chance: all beyond one lattice point, and a share of that point.</summary>
internal readonly record struct LossTail(int Point, double Share, double Chance)
{
    public double Includes(int point) => point > Point ? 1 : point == Point ? Share : 0;
}
