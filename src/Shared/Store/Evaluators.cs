using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>
/// This process's evaluators: one that follows the live as-of point, and one for each close that it is working on.
/// </summary>
public sealed class Evaluators(Database database, BookReader books, StepCatalog steps)
{
    private const int MaxCachedCloses = 4;

    private readonly Lock _liveLock = new();
    private readonly List<(long CloseId, Evaluator Evaluator)> _closes = [];
    private (InputReader Reader, Evaluator Evaluator)? _live;

    public InputReader Reader(AsOf asOf) => InputReader.Open(database, books, asOf);

    /// <summary>A new evaluator that computes everything itself, and loads no stored outcome.</summary>
    public Evaluator Fresh(AsOf asOf) => new(steps, Reader(asOf));

    /// <summary>
    /// The evaluator of the newest as-of point, or null if there is no business date yet. It reuses every result that the batches
    /// since the last call did not affect.
    /// </summary>
    /// <param name="forBuild">If this is given, the result is also null while another build computes the live results.</param>
    public Evaluator? Live(string? forBuild = null)
    {
        lock (_liveLock)
        {
            var head = database.Read(Head.Read);
            if (head.LiveAsOf is not { } asOf || head.LiveBuild != (forBuild ?? head.LiveBuild))
            {
                return null;
            }

            if (_live is not var (reader, evaluator) || reader.AsOf.Date != asOf.Date || reader.AsOf.Sequence > asOf.Sequence)
            {
                _live = Create(Outcomes.LiveRun, Reader(asOf), new LiveResultCache());
            }
            else if (reader.AsOf != asOf)
            {
                var changed = database.Read(session => Head.InputsChangedAfter(session, reader.AsOf.Sequence));
                evaluator.LiveCache!.NoteChanges(asOf.Sequence, changed);
                _live = Create(Outcomes.LiveRun, reader.Advance(asOf.Sequence, changed), evaluator.LiveCache);
            }

            return _live.Value.Evaluator;
        }
    }

    /// <summary>The evaluator of a run, or null if the run has ended or belongs to another build.</summary>
    public Evaluator? Of(long run)
    {
        if (run == Outcomes.LiveRun)
        {
            return Live(forBuild: steps.Build);
        }

        var close = database.Read(Close.UnderWay).Find(close => close.Id == run);
        return close?.Build == steps.Build ? Of(close) : null;
    }

    /// <summary>The evaluator of a close. Those of the last few closes are cached.</summary>
    public Evaluator Of(Close close)
    {
        lock (_closes)
        {
            if (_closes.Find(entry => entry.CloseId == close.Id).Evaluator is { } cached)
            {
                return cached;
            }

            _closes.RemoveRange(0, Math.Max(0, _closes.Count - MaxCachedCloses + 1));
            var evaluator = Create(close.Id, Reader(close.AsOf), liveCache: null).Evaluator;
            _closes.Add((close.Id, evaluator));
            return evaluator;
        }
    }

    /// <summary>Drops the cached evaluators of closes that have ended.</summary>
    public void KeepOnly(IReadOnlyList<Close> underWay)
    {
        lock (_closes)
        {
            _closes.RemoveAll(entry => !underWay.Any(close => close.Id == entry.CloseId));
        }
    }

    private (InputReader Reader, Evaluator Evaluator) Create(long run, InputReader reader, LiveResultCache? liveCache)
    {
        // Under load nearly every fit is pending, so one query for the others saves a query for each fit.
        var upToDate = new Lazy<HashSet<UnitId>>(
            () => database.Read(session => PendingWork.UpToDate(session, run, Stage.SlowCalibration)),
            LazyThreadSafetyMode.PublicationOnly);
        Evaluation? StoredFit(UnitId unit, Type type) => upToDate.Value.Contains(unit)
            ? database.Read(session => Outcomes.CurrentFit(session, run, reader.AsOf, steps.Build, (unit, type)))
            : null;
        return (reader, new(steps, reader, StoredFit) { LiveCache = liveCache, IsClosing = run != Outcomes.LiveRun });
    }
}
