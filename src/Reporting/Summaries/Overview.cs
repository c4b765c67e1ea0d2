using RiskPipeline.Reporting.Live;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Summaries;

/// <summary>The change in a figure since the previous close. A side is null if the subject was not then in the book.</summary>
/// <param name="CashFlow">A trade's cash flow on the later day, which explains a fall in its value on a payment date.</param>
public sealed record Mover(
    string Scope, string Id, string Measure, double? Before, double? After, double Change, double? CashFlow, string? Currency,
    Status Status)
{
    /// <summary>The status of the figure at the previous close, or null if it had none.</summary>
    public Status? BeforeStatus { get; init; }
}

/// <summary>The subjects of one scope that are not ok for the same reason.</summary>
public sealed record Trouble(Status Status, string Scope, int Count, IReadOnlyList<string> Ids, string? Reason);

/// <summary>The response of the overview route.</summary>
/// <param name="Previous">The newest snapshot of an earlier date, against which the movers are measured.</param>
/// <param name="IsValued">Whether there are figures, and no trade or netting set still awaits its first.</param>
public sealed record OverviewAnswer(
    SnapshotEntry? Previous, IReadOnlyList<Mover> Movers, IReadOnlyList<Trouble> Troubles, bool IsValued);

/// <summary>Finds what has moved most since the previous close, and what cannot be trusted.</summary>
internal sealed class Overview(Database database, SummaryReader summaries, LiveResults live, Evaluators evaluators)
{
    private const int MaxMoversPerMeasure = 8;

    private static readonly (string Scope, string Measure)[] MoverMeasures =
        [(Scope.Trade, Measure.Pv), (Scope.NettingSet, Measure.Cva), (Scope.Name, Measure.DefaultProbability5Y)];

    // A page of live figures compares them again and again with the same close, which never changes.
    private volatile CachedClose? _cachedClose;

    /// <summary>The overview of a snapshot, or of the live results if <paramref name="snapshot"/> is null.</summary>
    public OverviewAnswer Of(Close? snapshot)
    {
        // While some subjects await their first live value, a subject without a value has not necessarily left the book.
        var isComplete = snapshot is not null || database.Read(PendingWork.CountNeverValued) == 0;
        var view = snapshot is null ? live.Read() : LiveView.Empty;
        var previous = PreviousClose(snapshot?.Date ?? database.Read(Head.Read).BusinessDate);

        // The movers come first, because the troubles wait for the live totals, which the page's other requests are summing.
        List<Mover> movers = [];
        if (previous is not null)
        {
            var earlierFigures = CachedFigures(previous);
            foreach (var (index, (scope, measure)) in MoverMeasures.Index())
            {
                var before = earlierFigures[index];
                var after = snapshot is null
                    ? SummaryReader.FiguresById(view, scope, measure)
                    : summaries.FiguresById(snapshot, scope, measure);
                var changes = after.Keys.Union(isComplete ? before.Keys : [], Names.Comparer)
                    .Select(id => Compare(before.GetValueOrDefault(id), after.GetValueOrDefault(id), scope, measure));
                movers.AddRange(Largest([.. changes.OfType<Mover>().Where(mover => mover.Change != 0)], snapshot));
            }
        }

        var notOk = snapshot is null ? summaries.NotOk(view) : summaries.NotOk(snapshot);
        var hasValues = snapshot is not null
            || view.Units.Values.Any(unit => Array.Exists(unit.Figures, figure => figure.Measure == Measure.Pv));
        return new(previous is null ? null : SnapshotEntry.Of(previous), movers, [.. Troubles(notOk)], isComplete && hasValues);
    }

    private static IEnumerable<Trouble> Troubles(List<Summary> notOk)
    {
        // Totals repeat their parts' troubles. If no part has any, the cause is their own, such as an old exchange rate.
        var isAnyPartTroubled = notOk.Exists(IsPart);
        return
            from summary in notOk
            where !isAnyPartTroubled || IsPart(summary) || (summary.Id == Trade.WholeBook && summary.Status >= Status.Partial)
            orderby summary.Id
            group summary.Id by (summary.Status, summary.Scope, summary.Reason) into ids
            orderby ids.Key.Status descending, Array.IndexOf(Scope.All, ids.Key.Scope)
            select new Trouble(ids.Key.Status, ids.Key.Scope, ids.Count(), [.. ids], ids.Key.Reason);
    }

    private static bool IsPart(Summary summary) => summary.Scope is Scope.Trade or Scope.NettingSet or Scope.Name or Scope.Index;

    private static Mover? Compare(SubjectFigure? before, SubjectFigure? after, string scope, string measure)
    {
        var earlier = before?.Figure;
        var later = after?.Figure;
        var (id, figure, _) = (after ?? before)!;

        // An amount that appears or disappears has moved from or to zero. A probability has not, nor has a figure that failed.
        var isComparable = earlier is null || later is null ? figure.Currency is not null : earlier.Currency == later.Currency;
        if (!isComparable || earlier is { Value: null } || later is { Value: null })
        {
            return null;
        }

        var change = (later?.Value ?? 0) - (earlier?.Value ?? 0);
        return new(scope, id, measure, earlier?.Value, later?.Value, change, after?.CashFlow, figure.Currency, figure.Status)
        {
            BeforeStatus = earlier?.Status,
        };
    }

    private Close? PreviousClose(DateOnly? date) =>
        date is null ? null : database.Read(session => Close.Snapshots(session, to: date.Value.AddDays(-1))).LastOrDefault();

    private Dictionary<string, SubjectFigure>[] CachedFigures(Close close)
    {
        var cached = _cachedClose;
        if (cached is null || cached.Id != close.Id)
        {
            cached = new(close.Id, Array.ConvertAll(MoverMeasures, key => summaries.FiguresById(close, key.Scope, key.Measure)));
            _cachedClose = cached;
        }

        return cached.Figures;
    }

    private IEnumerable<Mover> Largest(List<Mover> movers, Close? snapshot)
    {
        var rates = new RankingRates(
            movers.Select(mover => mover.Currency), () => snapshot is null ? evaluators.Live() : evaluators.Fresh(snapshot.AsOf));
        return movers.OrderByDescending(mover => rates.Size(mover.Change, mover.Currency))
            .ThenBy(mover => mover.Id, Names.Comparer).Take(MaxMoversPerMeasure);
    }

    /// <summary>The figures of one close, by subject, for each of <see cref="MoverMeasures"/>.</summary>
    private sealed record CachedClose(long Id, Dictionary<string, SubjectFigure>[] Figures);
}
