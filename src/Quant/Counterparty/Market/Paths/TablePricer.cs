using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;
using static RiskPipeline.Quant.Autodiff.PathMath;
using static RiskPipeline.Quant.Counterparty.Market.ValueTable;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>Today's worth of some trades on each path, in their own currency.</summary>
/// <param name="Move">What the margin period of risk adds. Its mean is 0.</param>
/// <param name="Control">The part of the value whose mean is known.</param>
/// <param name="Delta">The slope in the factor's shock over the margin period. It is 0 unless deltas are needed.</param>
internal readonly record struct PathValues(PathVector Value, PathVector Move, PathVector Control, PathVector Delta)
{
    public static PathValues operator +(PathValues left, PathValues right) =>
        new(left.Value + right.Value, left.Move + right.Move, left.Control + right.Control, left.Delta + right.Delta);
}

/// <summary>
/// Values all legs on one factor and in one currency from their netted tables, so that a path costs the same for a thousand swaps
/// as for one.
/// </summary>
internal sealed class TablePricer
{
    // A path this many standard deviations from an exercise boundary counts as partly exercised, so no exercise flips.
    private const double ExerciseWidth = 0.15;

    // No path comes near this level, which stands in for a boundary at infinity.
    private const double Unreachable = 50;

    private readonly MarketFactor _factor;
    private readonly MarketDynamics _dynamics;
    private readonly Tabulation _tabulation;
    private readonly FactorTimes _times;
    private readonly List<MarketTrade> _legs;
    private readonly List<TabulatedHolding>[] _holdings;
    private readonly ParameterTable? _positions;
    private readonly int _state;
    private readonly ulong _bridgeKey;

    public TablePricer(
        List<MarketTrade> legs, string currency, MarketDynamics dynamics, Func<FxReset, FxFixing> fixings, Tabulation tabulation)
    {
        _factor = legs[0].Factor;
        _dynamics = dynamics;
        _tabulation = tabulation;
        _times = new(_factor, tabulation.Grid.Times);
        _legs = legs;
        _bridgeKey = SplitMix.Key($"between {_factor.Id}");
        Currency = currency;
        if (IsRandom)
        {
            _state = dynamics.StateOf(_factor);
            var toPosition = Enumerable.Range(0, tabulation.Grid.Steps)
                .SelectMany(step => (double[])[1 / Spacing, (QuantoShift(step, step) - Lowest) / Spacing]);
            _positions = tabulation.Parameters.Add(ParameterRoles.Model, [[.. toPosition]], width: 2);
        }

        var netted = tabulation.Share($"holdings {_factor.Id} {currency}", () => Net(legs.Index()), [.. legs]);
        _holdings = [.. netted.Select((holdings, step) => holdings.ConvertAll(each => Tabulate(each, step, fixings)))];
        ControlMeans = Array.ConvertAll(
            netted, holdings => holdings.Where(each => !each.Holding.Key.DependsOnPast).Sum(each => each.Holding.Table.Mean));
    }

    public string Currency { get; }

    /// <summary>The mean of <see cref="PathValues.Control"/> at each time step.</summary>
    public double[] ControlMeans { get; }

    /// <summary>The factor's row among the market's shocks.</summary>
    public int FactorRow => _state;

    private bool IsRandom => _factor.Kind != FactorKind.None;

    private int TableLength => (_tabulation.MarginPeriod > 0 ? 3 : 1) * Nodes;

    public PathValues Value(FactorState state)
    {
        var sum = default(PathValues);
        foreach (var holding in _holdings[state.Step])
        {
            var (value, move, delta) =
                IsRandom ? Read(holding, state) : (state.Batch.Tape.Read(holding.Entries), PathVector.Zero, PathVector.Zero);
            var held = holding.Fixing?.On(state);
            foreach (var exercise in holding.Exercises)
            {
                held = held.Times(Continues(exercise, state));
            }

            sum += new PathValues(value.Times(held), move.Times(held), held is null ? value : PathVector.Zero, delta.Times(held));
        }

        return sum;
    }

    /// <summary>One leg's part of the tables. It has none if it is on another factor.</summary>
    public IEnumerable<TradeEntries> EntriesOf(MarketTrade leg)
    {
        var index = _legs.FindIndex(other => ReferenceEquals(other, leg));
        var byStep = index < 0 ? [] : Net([(index, leg)]);
        for (var step = 0; step < byStep.Length; step++)
        {
            foreach (var part in byStep[step])
            {
                var netted = _holdings[step].Find(other => other.Key == part.Holding.Key)!;
                yield return new(netted.Entries.Table.Offset, WithQuantoShift(part, step));
            }
        }
    }

    private List<HoldingOnGrid>[] Net(IEnumerable<(int Index, MarketTrade Leg)> legs) =>
    [
        .. Holding.Netted(legs, _tabulation).Select((holdings, step) => holdings.ConvertAll(holding => OnGrid(holding, step))),
    ];

    private HoldingOnGrid OnGrid(Holding holding, int step)
    {
        var innovations = holding.Table.Innovations;
        var firstFixing = double.PositiveInfinity;
        foreach (var (time, _) in innovations)
        {
            firstFixing = Math.Min(firstFixing, time);
        }

        var firstFixingStep = innovations.Count == 0 ? step + 1 : Math.Max(_times.StepAfter(firstFixing) - 1, 0);
        return new(holding, IsRandom ? EntriesOf(holding.Table, step) : [holding.Table.Entries[0]], firstFixingStep);
    }

    private (PathVector Value, PathVector Move, PathVector Delta) Read(TabulatedHolding holding, FactorState state)
    {
        var step = state.Step;
        var level = state.Level(_state, step);
        var position = _positions![step].Affine(0, level);
        var rows = holding.Entries.Columns(0, TableLength).Cubic(position, Nodes);
        var value = Row(rows, 0);
        if (holding.FirstFixingStep <= step)
        {
            var onEarlierLevels = holding.Entries.Columns(TableLength + holding.FirstFixingStep, step - holding.FirstFixingStep);
            value += onEarlierLevels.Times(state.History(_state, holding.FirstFixingStep))
                + holding.Entries.Affine(TableLength + step, level);
        }

        if (rows.Rows == 1)
        {
            return (value, PathVector.Zero, PathVector.Zero);
        }

        // The move is the parabola through the shocked values, less its mean.
        var shock = Row(state.Shocks, _state);
        var slope = Row(rows, 1);
        return (value, slope * shock + Row(rows, 2) * (shock * shock - 1), _tabulation.NeedsDeltas ? slope : PathVector.Zero);
    }

    // This is 1 on the paths that were within a region on its date, which lies on a Brownian bridge between two steps.
    private PathVector Continues((int StepAfter, Coefficients Terms) exercise, FactorState state)
    {
        var (step, terms) = exercise;
        var neighbours = Stack(
            state.Level(_state, Math.Max(step - 1, 0)), state.Level(_state, step), state.Batch.Normals([_bridgeKey], step));
        var level = terms.Columns(0, neighbours.Rows).Times(neighbours);
        return Step(terms.Affine(3, level), 0, ExerciseWidth) * Step(terms.Affine(5, level), 0, ExerciseWidth);
    }

    private TabulatedHolding Tabulate(HoldingOnGrid onGrid, int step, Func<FxReset, FxFixing> fixings)
    {
        var holding = onGrid.Holding;
        (int, Coefficients) Exercise(ContinuationRegion region)
        {
            var (after, onBefore, onAfter, onNormal) = _times.Bridge(region.Time);
            var shift = onBefore * QuantoShift(Math.Max(after - 1, 0), step) + onAfter * QuantoShift(after, step);
            var seen = _times.SeenFrom(step, region);
            var low = Math.Clamp(seen.Low - shift, -Unreachable, Unreachable);
            var high = Math.Clamp(seen.High - shift, -Unreachable, Unreachable);
            return (after, _tabulation.Parameters.Add(ParameterRoles.Model, onBefore, onAfter, onNormal, 1, -low, -1, high));
        }

        return new(
            holding.Key,
            _tabulation.Parameters.Add(ParameterRoles.Trades, WithQuantoShift(onGrid, step)),
            onGrid.FirstFixingStep,
            holding.Key.Reset is { } reset ? fixings(reset) : null,
            Array.ConvertAll(holding.Within, Exercise));
    }

    // The entries are the values by level, and their slopes and curvatures in the margin period's shock. Then come an amount
    // on the level at each step so far, and a constant, for the rates that have been fixed since today.
    private double[] EntriesOf(ValueTable table, int step)
    {
        double[] entries = [.. table.Entries, .. _times.OnLevels(table.Innovations, step), 0];
        var shockedNodes = TableLength > Nodes ? Nodes : 0;
        for (var node = 0; node < shockedNodes; node++)
        {
            var up = entries[Nodes + node];
            var down = entries[2 * Nodes + node];
            entries[Nodes + node] = (up - down) / 2;
            entries[2 * Nodes + node] = (up + down) / 2 - entries[node];
        }

        return entries;
    }

    // The constant is 0 unless the earlier levels have a quanto drift.
    private double[] WithQuantoShift(HoldingOnGrid onGrid, int step)
    {
        var entries = onGrid.Entries;
        var constant = 0.0;
        for (var earlier = onGrid.FirstFixingStep; IsRandom && earlier <= step; earlier++)
        {
            constant += entries[TableLength + earlier] * QuantoShift(earlier, step);
        }

        return constant == 0 ? entries : [.. entries[..^1], constant];
    }

    private double QuantoShift(int step, int measureStep) => _dynamics.QuantoShift(_factor, Currency, step, measureStep);

    private sealed record HoldingOnGrid(Holding Holding, double[] Entries, int FirstFixingStep);

    private sealed record TabulatedHolding(
        HoldingKey Key,
        Coefficients Entries,
        int FirstFixingStep,
        FxFixing? Fixing,
        (int StepAfter, Coefficients Terms)[] Exercises);
}
