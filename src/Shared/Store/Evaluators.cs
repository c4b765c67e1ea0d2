using System.Diagnostics;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>
/// This process's evaluators: one that follows the live as-of point, and one for each close that it is working on.
/// </summary>
public sealed class Evaluators(Database database, BookReader books, StepCatalog steps)
{
    private const int MaxCachedCloses = 4;

    // In a flood of quotes, each message would read them all again and share no fitted curve with the next. So an evaluator is
    // reused for this many times as long as its quotes took to read.
    private const int ReuseFactor = 8;

    private readonly Lock _liveLock = new();
    private readonly List<(long CloseId, Evaluator Evaluator)> _closes = [];
    private (InputReader Reader, Evaluator Evaluator)? _live;
    private long _reusableUntil;

    public InputReader Reader(AsOf asOf) => InputReader.Open(database, books, asOf);

    /// <summary>A new evaluator that computes everything itself, and loads no stored outcome.</summary>
    public Evaluator Fresh(AsOf asOf) => new(steps, Reader(asOf));

    /// <summary>
    /// The evaluator of the newest as-of point, or null if there is no business date yet. It reuses every result that the batches
    /// since the last call did not affect.
    /// </summary>
    public Evaluator? Live() => Advance(mustReflect: long.MaxValue).Evaluator;

    /// <summary>The evaluator for a message's units, or null if their run has ended or belongs to another build.</summary>
    public Evaluator? For(WorkMessage message)
    {
        if (message.Run == Outcomes.LiveRun)
        {
            var (head, evaluator) = Advance(mustReflect: message.Sequence);
            return head.LiveBuild == steps.Build ? evaluator : null;
        }

        var close = database.Read(Close.UnderWay).Find(close => close.Id == message.Run);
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

    /// <param name="mustReflect">The oldest batch at which an evaluator may be reused briefly, despite newer ones.</param>
    private (Head Head, Evaluator? Evaluator) Advance(long mustReflect)
    {
        lock (_liveLock)
        {
            var started = Stopwatch.GetTimestamp();
            var head = database.Read(Head.Read);
            if (head.LiveAsOf is not { } asOf)
            {
                return (head, null);
            }

            if (_live is not var (reader, evaluator) || reader.AsOf.Date != asOf.Date || reader.AsOf.Sequence > asOf.Sequence)
            {
                _live = Create(Outcomes.LiveRun, Reader(asOf), new LiveResultCache());
            }
            else if (reader.AsOf != asOf && (reader.AsOf.Sequence < mustReflect || started > _reusableUntil))
            {
                var changed = database.Read(session => Head.InputsChangedAfter(session, reader.AsOf.Sequence));
                evaluator.LiveCache!.NoteChanges(asOf.Sequence, changed);
                _live = Create(Outcomes.LiveRun, reader.Advance(asOf.Sequence, changed), evaluator.LiveCache);
                _reusableUntil = started + ReuseFactor * (Stopwatch.GetTimestamp() - started);
            }

            return (head, _live.Value.Evaluator);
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
