using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Numerics;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Simulation;

/// <summary>The factors whose Brownian motions may be correlated, with the Cholesky factor of their correlation matrix.</summary>
/// <remarks>Credit factors come first, so the first of them has a motion of its own, which a model may replace.</remarks>
internal sealed class CorrelatedFactors
{
    private readonly Dictionary<string, int> _rows;

    public CorrelatedFactors(CorrelationMatrix correlations, Tabulation tabulation)
    {
        var count = correlations.Factors.Count;
        _rows = correlations.Factors.Index().ToDictionary(factor => factor.Item.Id, factor => factor.Index);
        All = new(correlations.Factors, tabulation.Grid.Steps, this);
        Cholesky = tabulation.Parameters.Add(ParameterRoles.Model, correlations.Cholesky(), count)[0];
        tabulation.Describe(_rows.Keys);
    }

    public FactorGroup All { get; }

    public Coefficients Cholesky { get; }

    public bool Contains(MarketFactor factor) => _rows.ContainsKey(factor.Id);

    /// <summary>A factor's row in the matrix, or null if it is independent of all others.</summary>
    public int? RowOf(MarketFactor factor) => _rows.TryGetValue(factor.Id, out var row) ? row : null;
}

/// <summary>Some factors whose motions are read together, as the rows of one vector.</summary>
/// <param name="steps">The time steps for which those that are independent are needed.</param>
internal sealed class FactorGroup(IReadOnlyList<MarketFactor> factors, int steps, CorrelatedFactors correlated)
{
    public int Steps => steps;

    /// <summary>Each factor's row in the correlation matrix, or null if it is independent of all others.</summary>
    public int?[] CorrelatedRows { get; } = [.. factors.Select(correlated.RowOf)];

    public ulong[] MotionKeys { get; } = [.. factors.Select(factor => SplitMix.Key($"motion {factor.Id}"))];

    public ulong[] ShockKeys { get; } = [.. factors.Select(factor => SplitMix.Key($"margin period {factor.Id}"))];
}

/// <summary>The moves of all Brownian motions in one time step, as standard normal draws with their correlations.</summary>
internal sealed class BrownianMotions(CorrelatedFactors correlated, PathBatch batch, int step)
{
    private PathVector? _increments;
    private PathVector? _shocks;

    /// <summary>Makes a model's own innovation the increment of the first factor. It must precede every read.</summary>
    public void DriveFirstFactor(PathVector innovation)
    {
        var independent = Independent(correlated.All);
        var others = Enumerable.Range(1, independent.Rows - 1).Select(row => new RowSource(independent, row));
        _increments = correlated.Cholesky.Times(Gather([new(innovation, 0), .. others]));
    }

    /// <summary>The increments since the time step before.</summary>
    public PathVector Increments(FactorGroup group) => Select(
        group, () => _increments ??= correlated.Cholesky.Times(Independent(correlated.All)), () => Independent(group));

    /// <summary>The moves over the margin period of risk that follows a default in this step.</summary>
    public PathVector MarginPeriodShocks(FactorGroup group) => Select(
        group,
        () => _shocks ??= correlated.Cholesky.Times(batch.Normals(correlated.All.ShockKeys, step)),
        () => batch.Normals(group.ShockKeys, step));

    private static PathVector Select(FactorGroup group, Func<PathVector> ofMatrix, Func<PathVector> ofGroup)
    {
        var rows = group.CorrelatedRows;
        if (Array.TrueForAll(rows, row => row is null))
        {
            return ofGroup();
        }

        var mixed = ofMatrix();
        var independent = Array.Exists(rows, row => row is null) ? ofGroup() : PathVector.Zero;
        var sources = new RowSource[rows.Length];
        for (var index = 0; index < rows.Length; index++)
        {
            sources[index] = rows[index] is { } row ? new(mixed, row) : new(independent, index);
        }

        return Gather(sources);
    }

    private PathVector Independent(FactorGroup group)
    {
        var increments = batch.Tape.Allocate(group.MotionKeys.Length);
        for (var row = 0; row < increments.Rows; row++)
        {
            var steps = group.CorrelatedRows[row] is null ? group.Steps : correlated.All.Steps;
            batch.Random.Increments(group.MotionKeys[row], steps)[step].CopyTo(increments.RowNumbers(row));
        }

        return increments;
    }
}
