using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Questions;

/// <summary>One request for the answer to a <see cref="Question"/>.</summary>
/// <param name="Arguments">The values of the question's parameters.</param>
/// <param name="Tables">The rows of the input tables that came with it.</param>
/// <param name="Threads">The number of cores that it may use, and its cancellation token.</param>
public sealed record ReportRequest(Archive Archive, Cells Arguments, IReadOnlyList<BookRow> Tables, ParallelOptions Threads)
{
    private static readonly Column Date = Column.Date("date");
    private static readonly Column Version = Column.Count("version", 1, int.MaxValue);
    private static readonly Column Live = Column.Flag("live");
    private static readonly Column From = Column.Date("from");
    private static readonly Column FromVersion = Column.Count("from_version", 1, int.MaxValue);
    private static readonly Column To = Column.Date("to");
    private static readonly Column ToVersion = Column.Count("to_version", 1, int.MaxValue);
    private static readonly Column ScopeColumn = Column.Choice("scope", Scope.All);
    private static readonly Column Id = Column.Text("id");
    private static readonly Column MeasureColumn = Column.Text("measure");

    /// <summary>Whether a question about one moment means the live market unless it says otherwise, as a route's does.</summary>
    public bool PrefersLive { get; init; }

    /// <summary>The parameters that choose one snapshot, or the live market.</summary>
    internal static Parameter[] SourceParameters { get; } =
    [
        new(Date, "The snapshot's date. Default: the last."), new(Version, "Default: the newest."),
        new(Live, "The live market instead of a snapshot."),
    ];

    /// <summary>The parameters that choose one snapshot.</summary>
    internal static Parameter[] SnapshotParameters { get; } = SourceParameters[..2];

    /// <summary>The parameters that choose the two ends of a period.</summary>
    internal static Parameter[] PeriodParameters { get; } =
    [
        new(From, "The earlier snapshot's date. Default: the one before."), new(FromVersion, "Default: the newest."),
        new(To, "The later snapshot's date. Default: the last."), new(ToVersion, "Default: the newest."),
        new(Live, "Up to the live market instead of a snapshot."),
    ];

    /// <summary>The parameters that filter the results.</summary>
    internal static Parameter[] FilterParameters { get; } =
    [
        new(ScopeColumn, "Only this scope."), new(Id, "Only this trade, netting set, book or name."),
        new(MeasureColumn, "Only this measure."),
    ];

    internal ResultFilter Filter => new(Arguments.Text(ScopeColumn), Arguments.Text(Id), Arguments.Text(MeasureColumn));

    /// <summary>The snapshot that the request names, or the last.</summary>
    internal ResultSource ResolveSnapshot() => Choose(Date, Version, liveByDefault: false);

    /// <summary>The snapshot, or the live market, that the request names.</summary>
    internal ResultSource ResolveSource() => Choose(Date, Version, liveByDefault: PrefersLive || !Archive.HasSnapshots);

    /// <summary>
    /// The two ends of the period that the request names. A starting version without a date is one of the later end's date.
    /// </summary>
    internal (ResultSource From, ResultSource To) ResolvePeriod()
    {
        var to = Choose(To, ToVersion, liveByDefault: false);
        var from = Arguments.Has(From) || Arguments.Has(FromVersion)
            ? Archive.Snapshot(Arguments.Date(From) ?? to.AsOf.Date, (int?)Arguments.Number(FromVersion))
            : Archive.Before(to);
        if (from.AsOf.Date > to.AsOf.Date)
        {
            throw new RefusedException($"{from} is later than {to}; swap them");
        }

        return (from, to);
    }

    /// <summary>The items that match the filter. An id or a measure that no item has is an error, not an empty answer.</summary>
    internal List<T> Filtered<T>(IEnumerable<T> items, Func<T, Figure> figureOf)
    {
        List<T> Matching(List<T> candidates, string? wanted, string columnName, Func<Figure, string> cell)
        {
            if (wanted is null)
            {
                return candidates;
            }

            var matches = candidates.FindAll(item => Names.Match(cell(figureOf(item)), wanted));
            if (matches.Count == 0)
            {
                var nearest = Names.Nearest(wanted, candidates.Select(figureOf).Select(cell));
                throw new RefusedException($"there is no {columnName} '{wanted}' here; {nearest}", Refusal.NotFound);
            }

            return matches;
        }

        var filter = Filter;
        var inScope = items.Where(item => filter.Scope is null || filter.Scope == figureOf(item).Scope).ToList();
        var withId = Matching(inScope, filter.Id, filter.Scope ?? Id.Name, figure => figure.Id);
        return Matching(withId, filter.Measure, MeasureColumn.Name, figure => figure.Measure);
    }

    private ResultSource Choose(Column date, Column version, bool liveByDefault)
    {
        var namesSnapshot = Arguments.Has(date) || Arguments.Has(version);
        if (namesSnapshot && Arguments.Flag(Live))
        {
            throw new RefusedException($"{Live.Name} does not go with {date.Name} or {version.Name}");
        }

        var isLive = Arguments.Has(Live) ? Arguments.Flag(Live) : liveByDefault && !namesSnapshot;
        return isLive ? Archive.Live() : Archive.Snapshot(Arguments.Date(date), (int?)Arguments.Number(version));
    }
}
