namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>The least-squares line of a position's loss on its pool's loss, given the factor.</summary>
internal sealed class PoolRegression
{
    private const int Points = 1 << 11;
    private const double Negligible = 1e-16;

    // In squared units of the lattice. Below it the pool's loss is as good as known, and the line is flat.
    private const double LeastVariance = 1e-9;

    private readonly double _unit;
    private readonly LatticeSteps[] _members;
    private readonly double[] _payoff;
    private readonly Window[] _laws = [new(), new()];

    /// <param name="units">The obligors, each with a loss of 1; and <paramref name="defaults"/> the same given the factor.</param>
    public PoolRegression(PoolPosition position, Obligor[] units, ConditionalObligor[] defaults)
    {
        MemberLosses = [.. position.MemberLosses.Select(loss => Require.NotNegative(loss, "a member's loss"))];
        Require.That(MemberLosses.Length == units.Length && MemberLosses.Sum() > 0, "a pool needs a loss for each obligor");
        var grid = LossGrid.For([.. units.Zip(MemberLosses, (each, loss) => each with { Exposure = loss })], Points);
        _unit = grid.Unit;
        _members = [.. defaults.Zip(MemberLosses).Where(each => each.Second > 0)
            .Select(each => new LatticeSteps(each.First, grid, each.Second))];
        _payoff = [.. Enumerable.Range(0, _members.Sum(each => each.Spread) + 1)
            .Select(point => Require.Finite(position.Loss(point * _unit), "a position's loss"))];
        double[] slopes = [.. _payoff.Zip(_payoff.Skip(1), (low, high) => Math.Abs(high - low) / _unit)];
        (Steepest, MeanSteepness) = (slopes.Max(), slopes.Average());
    }

    public double[] MemberLosses { get; }

    /// <summary>The most that the position moves, either way, for each unit that the pool loses.</summary>
    public double Steepest { get; }

    public double MeanSteepness { get; }

    public (double Intercept, double Slope) Line(double factor)
    {
        var law = Window.LawOf(_members, factor, Negligible, _laws);
        var (pool, position, variance, covariance) = (0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < law.Length; i++)
        {
            pool += law.Values[i] * (law.First + i);
            position += law.Values[i] * _payoff[law.First + i];
        }

        for (var i = 0; i < law.Length; i++)
        {
            var gap = law.First + i - pool;
            variance += law.Values[i] * gap * gap;
            covariance += law.Values[i] * gap * (_payoff[law.First + i] - position);
        }

        var slope = variance > LeastVariance ? covariance / variance : 0;
        return (position - slope * pool, slope / _unit);
    }
}
