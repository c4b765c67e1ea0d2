using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Reporting.Retention;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Reporting.Closing;

/// <summary>Fixes the as-of point of a date and starts its close, unless the date's snapshot is still up to date.</summary>
public sealed class Closer(
    Database database, Evaluators evaluators, StepCatalog steps, OutdatedSnapshots outdated, WorkDispatcher dispatcher,
    TimeProvider clock)
{
    /// <summary>
    /// Starts closing a date. Returns its snapshot if that is up to date, and otherwise the close that will replace it.
    /// </summary>
    /// <exception cref="RefusedException">There is nothing to close, or the date is signed off.</exception>
    public Close Start(DateOnly date, Actor actor)
    {
        // A mistyped year would stay the last snapshot for good.
        if (date > TimeZones.LatestDate(clock.GetUtcNow().UtcDateTime))
        {
            throw new RefusedException($"{date.ToIso()} is in the future");
        }

        ArchiveLog.RefuseIfArchived(database, date);
        var close = StartIf(_ => true, date, actor)
            ?? throw new RefusedException($"there are no quotes up to {date.ToIso()}; import some first");
        return close.State == SnapshotState.Signed ? throw SignOffs.Locked(close) : close;
    }

    /// <summary>
    /// The snapshot that resulted from a close, or from a later close that replaced it. Returns null until it is sealed.
    /// </summary>
    /// <exception cref="RefusedException">The close has been cancelled.</exception>
    public Close? Snapshot(Close close) => database.Read(session =>
    {
        var isUnderWay = UnderWay(session, close.Date) is not null;
        return Close.AllVersions(session, close.Date, close.Date).Find(snapshot => snapshot.Id >= close.Id)
            ?? (isUnderWay ? null : throw new RefusedException($"the close of {close.Date.ToIso()} has been cancelled"));
    });

    /// <summary>Stops the close of a date that is under way, and deletes what it has stored. No snapshot changes.</summary>
    /// <exception cref="RefusedException">No close of the date is under way.</exception>
    public Close Cancel(DateOnly date, Actor actor, string? reason)
    {
        var cancelled = database.Write(SequenceLock.BrieflyExclusive, session =>
        {
            var close = UnderWay(session, date)
                ?? throw new RefusedException($"no close of {date.ToIso()} is under way", Refusal.Conflict);
            AuditLog.Append(
                session, actor, clock.GetUtcNow().UtcDateTime, [new(AuditAction.CancelClose) { Date = date, Reason = reason }]);
            Void(session, close);
            return close;
        });
        PendingWork.DeleteEndedCloses(database);
        return cancelled;
    }

    /// <summary>
    /// Starts closing a date if a condition holds. Returns null if it does not, or if there are no quotes. A date that is signed
    /// off keeps its snapshot.
    /// </summary>
    /// <param name="mayStart">The condition, which is tested in the transaction that starts the close.</param>
    internal Close? StartIf(Func<SqlSession, bool> mayStart, DateOnly date, Actor actor)
    {
        Close? LastSnapshot(SqlSession session) => Close.Snapshots(session, date, date).LastOrDefault();

        var (snapshot, head, underWay) =
            database.Read(session => (LastSnapshot(session), Head.Read(session), UnderWay(session, date)));
        if (snapshot?.State == SnapshotState.Signed)
        {
            return snapshot;
        }

        var inputs = evaluators.Reader(new(date, head.Sequence, IsClose: true));
        var reason = snapshot is null ? null : outdated.ReasonToCloseAgain(snapshot, inputs) ?? underWay?.Reason;
        var needsClose = snapshot is null ? inputs.HasQuotes : reason is not null;
        if (!needsClose)
        {
            return snapshot;
        }

        var (hasChangedMeanwhile, close) = database.Write<(bool, Close?)>(SequenceLock.BrieflyExclusive, session =>
        {
            var last = LastSnapshot(session);
            if (last?.Id != snapshot?.Id || last?.State == SnapshotState.Signed)
            {
                return (true, null);
            }

            var mayBegin = mayStart(session) && ArchiveLog.Holding(session, date) is null;
            return (false, mayBegin ? Begin(session, inputs, reason, actor) : null);
        });
        if (hasChangedMeanwhile)
        {
            // The date was sealed, signed off or voided while this process was deciding, so the decision is made again.
            return StartIf(mayStart, date, actor);
        }

        if (close is not null)
        {
            _ = dispatcher.SendNext(close.Id);
            PendingWork.DeleteEndedCloses(database);
        }

        return close;
    }

    private static Close? UnderWay(SqlSession session, DateOnly date) =>
        Close.UnderWay(session).Find(close => close.Date == date);

    // The row stays, so that its id, which messages may still carry, is never given to another close.
    private static void Void(SqlSession session, Close close) =>
        session.Execute($"update closes set state = {SnapshotState.Void.ToText()} where id = {close.Id}");

    private Close Begin(SqlSession session, InputReader inputs, string? reason, Actor actor)
    {
        var asOf = inputs.AsOf;
        var id = session.Number($"select max(id) from closes") + 1;
        if (UnderWay(session, asOf.Date) is { } underWay)
        {
            if (underWay.Sequence >= asOf.Sequence && underWay.Build == steps.Build)
            {
                return underWay;
            }

            // The close that is under way is abandoned, because its snapshot would already be outdated.
            Void(session, underWay);
        }

        if (reason is null && Close.AllVersions(session, asOf.Date, asOf.Date) is [.., var voided])
        {
            reason = $"version {voided.Version} is void";
        }

        var now = clock.GetUtcNow().UtcDateTime;
        AuditLog.Append(session, actor, now, [new(AuditAction.Close) { Date = asOf.Date, Detail = reason }], asOf.Sequence);
        session.Execute($"""
            insert into closes (id, date, sequence, build, processor, settings, reason, started_at, checked_at, announced)
            values ({id}, {asOf.Date}, {asOf.Sequence}, {steps.Build}, {Processor.Current}, {inputs.Settings.ToJson()}, {reason},
                {now}, {asOf.Sequence}, false)
            """);
        PendingWork.BeginClose(session, id, asOf.Sequence, Totals.Unit);
        return Close.WithId(session, id)!;
    }
}
