using System.Numerics.Tensors;
using RiskPipeline.Quant.Copulas;

namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>
/// The loss of obligors that are independent given one factor: exact on its lattice at each value of the factor, and then
/// integrated over it (Kolman 2017, IV.2.2 to IV.2.5). Not safe to share between threads.
/// </summary>
public sealed class FactorLoss : LossModel
{
    // A lattice point is dropped if its probability, times the weight of the factor node, is below this.
    private const double Negligible = 1e-18;

    private readonly LatticePortfolio _portfolio;
    private readonly (double Factor, double Weight, int First, int Last)[] _nodes;

    private FactorLoss(LatticePortfolio portfolio)
    {
        var (factors, weights) = portfolio.Rule();
        var lowest = factors.Min(factor => portfolio.Parts(factor).Sum(each => each.Units[0]));
        var sum = new double[factors.Max(factor => portfolio.Parts(factor).Sum(each => each.Units[^1])) - lowest + 1];
        Window[] laws = [new(), new()];
        (_portfolio, _nodes) = (portfolio, new (double, double, int, int)[factors.Length]);
        for (var node = 0; node < factors.Length; node++)
        {
            var law = Window.LawOf(portfolio.Parts(factors[node]), factors[node], Cutoff(weights[node]), laws);
            var part = sum.AsSpan(law.First - lowest, law.Length);
            TensorPrimitives.MultiplyAdd(law.Values, weights[node], part, part);
            _nodes[node] = (factors[node], weights[node], law.First, law.First + law.Length - 1);
        }

        Distribution = new(portfolio.Unit, lowest, sum);
    }

    public override LossDistribution Distribution { get; }

    /// <param name="grid">By default <see cref="LossGrid.For"/>.</param>
    public static FactorLoss Gaussian(IReadOnlyList<Obligor> obligors, LossGrid? grid = null) =>
        Of(obligors, Copula.Normal, grid);

    /// <summary>
    /// With positions on pools of the obligors. The expected loss is exact. The tail is not: given the factor, each position is
    /// taken to be linear in its pool's loss.
    /// </summary>
    /// <param name="points">About how many the lattice may have.</param>
    public static FactorLoss Gaussian(IReadOnlyList<Obligor> obligors, IReadOnlyList<PoolPosition> positions, int points) =>
        positions is []
            ? Gaussian(obligors, LossGrid.For(obligors, points))
            : new(new PooledPortfolio(obligors, positions, points));

    /// <param name="degrees">Of freedom, of the common factor and of each obligor's own: above 2.</param>
    public static FactorLoss DoubleT(IReadOnlyList<Obligor> obligors, double degrees, LossGrid? grid = null) =>
        Of(obligors, Copula.DoubleTByCorrelation(degrees, degrees), grid);

    public override double[] Contributions(double level)
    {
        var tail = Distribution.Tail(level);
        var pass = new TailPass(_portfolio.Parts(_nodes[0].Factor).Length, tail);
        double[]? contributions = null;
        foreach (var (factor, weight, first, _) in _nodes.Where(node => node.Last >= tail.Point))
        {
            var parts = _portfolio.Parts(factor);
            Array.ForEach(parts, part => part.Given(factor));
            var inTail = _portfolio.ByObligor(factor, first > tail.Point
                ? Array.ConvertAll(parts, each => each.Units.Select((units, step) => units * each.Chances[step]).Sum())
                : pass.Run(parts, Cutoff(weight)));
            contributions ??= new double[inTail.Length];
            TensorPrimitives.MultiplyAdd(inTail, Distribution.Unit * weight / tail.Chance, contributions, contributions);
        }

        // The value at risk is itself a point that some node reaches.
        return contributions!;
    }

    private static FactorLoss Of(IReadOnlyList<Obligor> obligors, Func<double, FactorCopula> copula, LossGrid? grid)
    {
        Obligor.Check(obligors);
        (grid ??= LossGrid.For(obligors)).RequireRoomFor(obligors);
        return new(new PlainPortfolio(ConditionalObligor.Of(obligors, copula), grid));
    }

    private static double Cutoff(double weight) => Math.Min(Negligible / weight, 1e-9);
}
