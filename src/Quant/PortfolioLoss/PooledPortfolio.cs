using RiskPipeline.Quant.Copulas;

namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>
/// Obligors, and positions on pools of them. At each value of the factor a position is replaced by its regression line on the
/// pool's loss there. That keeps its conditional mean, and its covariance with the pool, and leaves the obligors independent.
/// </summary>
internal sealed class PooledPortfolio : LatticePortfolio
{
    private readonly double[] _losses;
    private readonly ConditionalObligor[] _defaults;
    private readonly ConditionalObligor _certain;
    private readonly PoolRegression[] _pools;
    private readonly Obligor[] _atMost;
    private readonly LossGrid _grid;
    private readonly Dictionary<double, LatticeSteps[]> _parts = [];

    public PooledPortfolio(IReadOnlyList<Obligor> obligors, IReadOnlyList<PoolPosition> positions, int points)
    {
        Obligor.Check(obligors);
        Require.That(obligors.All(each => each.Recovery.Outcomes.Count == 1), "beside a pool, recoveries must be fixed");
        Obligor[] units = [.. obligors.Select(each => each with { Exposure = 1, Recovery = DiscreteLaw.Certain(0) })];
        _losses = [.. obligors.Select(each => each.Losses.Single())];
        _defaults = ConditionalObligor.Of(units, Copula.Normal);
        _certain = ConditionalObligor.Of([new("", 1, defaultProbability: 1, recovery: 0, correlation: 0)], Copula.Normal)[0];
        _pools = [.. positions.Select(position => new PoolRegression(position, units, _defaults))];
        Obligor[] Sized(Func<PoolRegression, double> slope) =>
        [
            .. units.Select((each, i) =>
                each with { Exposure = Math.Abs(_losses[i]) + _pools.Sum(pool => slope(pool) * pool.MemberLosses[i]) }),
        ];

        // A thin tranche is steep, but only briefly: its steepness sets the nodes, and its size the lattice.
        (_atMost, _grid) = (Sized(pool => pool.Steepest), LossGrid.For(Sized(pool => pool.MeanSteepness), points));
    }

    public override double Unit => _grid.Unit;

    public override (double[] Factors, double[] Weights) Rule() =>
        ConditionalObligor.Rule(ConditionalObligor.Of(_atMost, Copula.Normal)).Build();

    // The obligors, and then each line's intercept as a loss that is certain.
    public override LatticeSteps[] Parts(double factor)
    {
        if (_parts.TryGetValue(factor, out var known))
        {
            return known;
        }

        var lines = Array.ConvertAll(_pools, pool => pool.Line(factor));
        double Loss(int obligor) => _losses[obligor] + _pools.Select((pool, i) => lines[i].Slope * pool.MemberLosses[obligor]).Sum();
        return _parts[factor] =
        [
            .. _defaults.Select((each, obligor) => new LatticeSteps(each, _grid, Loss(obligor))),
            .. lines.Select(line => new LatticeSteps(_certain, _grid, line.Intercept)),
        ];
    }

    // Members share an intercept as they share the pool's expected loss.
    public override double[] ByObligor(double factor, double[] byPart)
    {
        var amounts = byPart[.._losses.Length];
        foreach (var (pool, intercept) in _pools.Zip(byPart[_losses.Length..]))
        {
            double[] shares = [.. _defaults.Zip(pool.MemberLosses, (each, loss) => loss * each.Moments(factor).Mean)];
            var total = shares.Sum();
            for (var i = 0; total > 0 && i < amounts.Length; i++)
            {
                amounts[i] += intercept * shares[i] / total;
            }
        }

        return amounts;
    }
}
