using System.Collections.Immutable;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Live;

/// <summary>A live figure, and the unit that it came with.</summary>
public readonly record struct LiveFigure(Figure Figure, StoredFigures Unit)
{
    public ResultRow Row => ResultRow.Of(Unit.Date, null, Figure) with { Sequence = Unit.Sequence };
}

/// <summary>The differences between two views of the live results.</summary>
/// <param name="Removed">The last values of the figures that are gone, such as those of a cancelled trade.</param>
public sealed record LiveChanges(List<LiveFigure> Changed, List<LiveFigure> Removed);

/// <summary>An immutable view of the live results at one moment. The totals are summed when first asked for.</summary>
public sealed class LiveView(ImmutableSortedDictionary<string, StoredFigures> units, Lazy<StoredFigures?> totals)
{
    public static LiveView Empty { get; } =
        new(ImmutableSortedDictionary.Create<string, StoredFigures>(UnitId.Order), new((StoredFigures?)null));

    internal ImmutableSortedDictionary<string, StoredFigures> Units => units;

    internal PendingFigures Unvalued { get; init; }

    internal IEnumerable<StoredFigures> WithTotals => totals.Value is { } sums ? units.Values.Append(sums) : units.Values;

    public List<LiveFigure> Figures(ResultFilter filter) => [.. ResultRow.InOrder(Unordered(filter), live => live.Figure)];

    internal List<LiveFigure> Unordered(ResultFilter filter) => Where(filter.Matches, filter.MayMatchTotals);

    internal List<LiveFigure> Where(Predicate<Figure> predicate, bool withTotals = true) =>
    [
        .. (withTotals ? WithTotals : units.Values)
            .SelectMany(unit => Array.FindAll(unit.Figures, predicate), (unit, figure) => new LiveFigure(figure, unit)),
    ];

    /// <summary>The changes since an earlier view. A figure that was recomputed and came out the same has not changed.</summary>
    public LiveChanges Since(LiveView earlier)
    {
        static IEnumerable<LiveFigure> InUnitsNotSharedWith(LiveView view, LiveView other) =>
            from unit in view.WithTotals
            where !ReferenceEquals(unit, other.Units.GetValueOrDefault(unit.Unit))
            from figure in unit.Figures
            select new LiveFigure(figure, unit);

        var unmatched = InUnitsNotSharedWith(earlier, this)
            .DistinctBy(live => live.Figure.Key()).ToDictionary(live => live.Figure.Key());
        List<LiveFigure> changed = [];
        foreach (var current in InUnitsNotSharedWith(this, earlier))
        {
            var existed = unmatched.Remove(current.Figure.Key(), out var previous);
            if (!existed || previous.Figure != current.Figure || previous.Unit.Date != current.Unit.Date)
            {
                changed.Add(current);
            }
        }

        if (unmatched.Count == 0)
        {
            return new(changed, []);
        }

        // A trade that moves to another unit may leave its old unit later than it joins the new one, and is then not removed.
        var currentKeys = WithTotals.SelectMany(unit => unit.Figures, (_, figure) => figure.Key()).ToHashSet();
        return new(changed, [.. unmatched.Values.Where(live => !currentKeys.Contains(live.Figure.Key()))]);
    }
}
