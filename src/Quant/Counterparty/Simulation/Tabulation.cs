using RiskPipeline.Quant.Autodiff;

namespace RiskPipeline.Quant.Counterparty.Simulation;

/// <summary>The setting in which the parts of a model turn today's market into tables of parameters.</summary>
/// <param name="earlier">A tabulation of the same netting set on another market, whose work may be reused.</param>
internal sealed class Tabulation(TimeGrid grid, double marginPeriod, Tabulation? earlier)
{
    private readonly TableCache _results = new();
    private readonly List<string> _structure = [];

    public TimeGrid Grid => grid;

    /// <summary>The margin period of risk, in years.</summary>
    public double MarginPeriod => marginPeriod;

    /// <summary>Whether a collateral rule needs the jumps at a default as they are estimated from spreads.</summary>
    public bool EstimatesJumps { get; init; }

    /// <summary>Whether initial margin needs the deltas on each path.</summary>
    public bool NeedsDeltas { get; init; }

    /// <summary>Whether other netting sets are simulated on the same paths, which then must not be paired anew.</summary>
    public bool SharesPaths { get; init; }

    public ParameterSet Parameters { get; } = new();

    /// <summary>
    /// The costliest tables, if several valuations of a netting set share them: those under other models, or the two sides of a
    /// what-if.
    /// </summary>
    public TableCache? Shared { get; init; }

    // Two tabulations with the same text have the same times.
    private string Times => field ??= string.Join(' ', grid.Edges.Prepend(marginPeriod).Select(BitConverter.DoubleToInt64Bits));

    /// <summary>
    /// Computes something, unless the earlier tabulation did so from equal inputs. A choice that no bump may change lists no
    /// inputs.
    /// </summary>
    public T Reuse<T>(string key, Func<T> compute, params object?[] inputs)
        where T : notnull => _results.Add(key, inputs, earlier?._results.Find(key, inputs) is T known ? known : compute());

    /// <summary>The same for something that may be <see cref="Shared"/>. Its inputs must be all that it depends on.</summary>
    public T Share<T>(string key, Func<T> compute, params object?[] inputs)
        where T : notnull => Shared is null ? Reuse(key, compute, inputs) : Shared.GetOrAdd(key, [Times, .. inputs], compute);

    /// <summary>Records names that give the tables their meaning, such as those of the factors.</summary>
    public void Describe(IEnumerable<string> names) => _structure.AddRange(names);

    /// <summary>Whether each parameter of another tabulation means what this one's does.</summary>
    public bool Matches(Tabulation other) =>
        Grid == other.Grid && _structure.SequenceEqual(other._structure) && Parameters.HasLayoutOf(other.Parameters);
}

/// <summary>One trade's part of a row of a table that is a sum over trades.</summary>
/// <param name="Offset">The index of the row's first entry in a gradient.</param>
internal readonly record struct TradeEntries(int Offset, double[] Values);
