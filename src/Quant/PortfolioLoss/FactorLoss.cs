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

    private readonly int[] _order;
    private readonly LatticeSteps[] _obligors;
    private readonly (double Factor, double Weight, int First, int Last)[] _nodes;

    private FactorLoss(IReadOnlyList<Obligor> obligors, Func<double, FactorCopula> copula, LossGrid? grid)
    {
        Obligor.Check(obligors);
        (grid ??= LossGrid.For(obligors)).RequireRoomFor(obligors);
        var conditional = ConditionalObligor.Of(obligors, copula);
        var steps = Array.ConvertAll(conditional, each => new LatticeSteps(each, grid));

        // Small losses first keep the law short for as long as possible.
        _order = [.. Enumerable.Range(0, steps.Length).OrderBy(i => steps[i].Spread)];
        _obligors = Array.ConvertAll(_order, i => steps[i]);

        var (factors, weights) = ConditionalObligor.Rule(conditional).Build();
        var (lowest, sum) = (steps.Sum(each => each.Units[0]), new double[steps.Sum(each => each.Spread) + 1]);
        Window[] laws = [new(), new()];
        _nodes = new (double, double, int, int)[factors.Length];
        for (var node = 0; node < factors.Length; node++)
        {
            var law = Law(factors[node], weights[node], laws);
            var part = sum.AsSpan(law.First - lowest, law.Length);
            TensorPrimitives.MultiplyAdd(law.Values, weights[node], part, part);
            _nodes[node] = (factors[node], weights[node], law.First, law.First + law.Length - 1);
        }

        Distribution = new(grid.Unit, lowest, sum);
    }

    public override LossDistribution Distribution { get; }

    /// <param name="grid">By default <see cref="LossGrid.For"/>.</param>
    public static FactorLoss Gaussian(IReadOnlyList<Obligor> obligors, LossGrid? grid = null) => new(obligors, Copula.Normal, grid);

    /// <param name="degrees">Of freedom, of the common factor and of each obligor's own: above 2.</param>
    public static FactorLoss DoubleT(IReadOnlyList<Obligor> obligors, double degrees, LossGrid? grid = null) =>
        new(obligors, Copula.DoubleTByCorrelation(degrees, degrees), grid);

    public override double[] Contributions(double level)
    {
        var (tail, contributions) = (Distribution.Tail(level), new double[_obligors.Length]);
        var pass = new TailPass(_obligors, tail);
        foreach (var (factor, weight, first, _) in _nodes.Where(node => node.Last >= tail.Point))
        {
            Array.ForEach(_obligors, obligor => obligor.Given(factor));
            var inTail = first > tail.Point
                ? Array.ConvertAll(_obligors, each => each.Units.Select((units, step) => units * each.Chances[step]).Sum())
                : pass.Run(Cutoff(weight));
            for (var i = 0; i < inTail.Length; i++)
            {
                contributions[_order[i]] += Distribution.Unit * weight * inTail[i] / tail.Chance;
            }
        }

        return contributions;
    }

    private static double Cutoff(double weight) => Math.Min(Negligible / weight, 1e-9);

    private Window Law(double factor, double weight, Window[] laws)
    {
        laws[0].Cover(0, 1)[0] = 1;
        for (var i = 0; i < _obligors.Length; i++)
        {
            _obligors[i].Given(factor);
            laws[(i + 1) % 2].Convolve(laws[i % 2], _obligors[i], Cutoff(weight));
        }

        return laws[_obligors.Length % 2];
    }
}
