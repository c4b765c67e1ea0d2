using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Retention;

/// <summary>What one archive took out of the store.</summary>
/// <param name="FirstKept">The first date that can still be reported or closed in the store.</param>
public sealed record ArchiveResult(string Folder, DateOnly FirstKept, int SnapshotsRemoved, long QuotesRemoved);

/// <summary>
/// Moves old snapshots and quotes to an archive. It writes and checks the archive, records it in the audit log, and only then
/// deletes. Wherever it is interrupted, nothing is lost, and the next archive takes what was left.
/// </summary>
public sealed class Archiver(Database database, OutdatedSnapshots outdated, TimeProvider clock)
{
    private static readonly string[] TablesOfARun = ["outcomes", "summaries", "pending_effects", "units"];

    /// <summary>Whether an archive of the dates before one would take any that no earlier archive has taken.</summary>
    public bool IsDue(DateOnly before) => database.Read(session =>
    {
        var firstKept = FirstKept(session, before);
        var isRecorded = ArchiveLog.Holding(session, firstKept.AddDays(-1)) is not null;
        return before <= Head.Read(session).BusinessDate
            && (SnapshotsBefore(session, firstKept).Count > 0 || (!isRecorded && HasQuotesBefore(session, firstKept)));
    });

    /// <summary>Archives the dates before one. The last snapshot among them stays in the store as well.</summary>
    /// <param name="folder">A new folder. It becomes an embedded store.</param>
    /// <exception cref="RefusedException">Those dates cannot be archived now. The message says why.</exception>
    public ArchiveResult Archive(DateOnly before, string folder, Actor actor, CancellationToken cancellation)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        if (Path.Exists(folder))
        {
            throw new RefusedException($"{folder} exists already; name a new folder");
        }

        // This finds the corrections that wait for a signed date.
        outdated.Snapshots();
        var plan = database.Read(session => Plan(session, before));
        new ArchiveWriter(database, plan.Head, before, plan.Copied).Write(folder, cancellation);
        try
        {
            database.Write(SequenceLock.Exclusive, session => Record(session, plan, folder, actor));
        }
        catch (RefusedException)
        {
            Directory.Delete(folder, recursive: true);
            throw;
        }

        foreach (var snapshot in plan.Removed)
        {
            cancellation.ThrowIfCancellationRequested();
            database.Write(SequenceLock.None, session => Delete(session, snapshot, folder));
        }

        var quotesRemoved = new QuotePruner(database, plan.Head, plan.FirstKept).Run(cancellation);
        return new(folder, plan.FirstKept, plan.Removed.Count, quotesRemoved);
    }

    /// <summary>The last snapshot before the date is kept, because the next one's P&amp;L is explained against it.</summary>
    private static DateOnly FirstKept(SqlSession session, DateOnly before) =>
        Close.Snapshots(session, to: before.AddDays(-1)).LastOrDefault()?.Date ?? before;

    private static List<Close> SnapshotsBefore(SqlSession session, DateOnly date) =>
        Close.AllVersions(session, to: date.AddDays(-1));

    private static bool HasQuotesBefore(SqlSession session, DateOnly date) => session.Number(
        $"select 1 from series s where exists (select 1 from quotes q where q.series_id = s.id and q.date < {date}) limit 1") > 0;

    private static ArchivePlan Plan(SqlSession session, DateOnly before)
    {
        // The snapshots are read first, so that none has an input that is later than the head.
        var copied = SnapshotsBefore(session, before);
        var plan = new ArchivePlan(before, FirstKept(session, before), copied, Head.Read(session), ArchiveLog.Count(session));
        if (plan.Head.BusinessDate is { } today && before > today)
        {
            throw new RefusedException($"the business date is {today.ToIso()}, and only earlier dates can be archived");
        }

        if (plan.Removed.Count == 0 && !HasQuotesBefore(session, plan.FirstKept))
        {
            var kept = plan.FirstKept < before ? ", whose snapshot stays to be compared with the next" : "";
            throw new RefusedException($"there is nothing to archive before {plan.FirstKept.ToIso()}{kept}");
        }

        if (Close.UnderWay(session).Find(close => close.Date < before) is { } underWay)
        {
            throw new RefusedException($"{underWay.Date.ToIso()} is being closed; archive once it is sealed", Refusal.Conflict);
        }

        if (plan.Removed.Find(close => close is { State: SnapshotState.Signed, Outdated: not null }) is { } signed)
        {
            throw new RefusedException(
                $"{signed.Date.ToIso()} is signed off, and a correction to it is pending ({signed.Outdated}); "
                    + "reopen it and close it again, or archive only the dates before it",
                Refusal.Conflict);
        }

        return plan;
    }

    private static int Delete(SqlSession session, Close snapshot, string folder)
    {
        snapshot.Lock(session);
        if (Close.WithId(session, snapshot.Id) is { } now && now.Decision != snapshot.Decision)
        {
            throw new RefusedException(
                $"{snapshot.Date.ToIso()} was signed off, reopened or voided after {folder} was written, so it and later dates "
                    + "are still in the store; keep that archive, and archive again to another folder",
                Refusal.Conflict);
        }

        foreach (var table in TablesOfARun)
        {
            session.Execute($"delete from {new Sql(table)} where run = {snapshot.Id}");
        }

        // The row with the highest id stays as a cancelled close, so that no later one gets an id that caches still know.
        return session.Execute($"delete from closes where id = {snapshot.Id} and id < (select max(id) from closes)")
            + session.Execute($"update closes set version = null, state = 'void' where id = {snapshot.Id}");
    }

    /// <summary>Appends the audit log's entry, after which the archived dates cannot be closed or signed off.</summary>
    private long Record(SqlSession session, ArchivePlan plan, string folder, Actor actor)
    {
        var now = Plan(session, plan.Before);
        var mayBeCorrected = plan.Removed.FindLast(close => close.State == SnapshotState.Signed) is { } signed && session.Number(
            $"select count(*) from sources where sequence > {signed.CheckedAt} and earliest <= {signed.Date}") > 0;
        if (mayBeCorrected || now.EarlierArchives != plan.EarlierArchives || !now.States.SequenceEqual(plan.States))
        {
            throw new RefusedException(
                $"a date before {plan.Before.ToIso()} was corrected, closed, signed off or archived meanwhile, "
                    + "so nothing was archived; try again",
                Refusal.Conflict);
        }

        var entry = new AuditEntry(AuditAction.Archive)
        {
            Date = plan.FirstKept,
            Subject = folder,
            Detail = $"the snapshots and quotes before {plan.Before.ToIso()}, up to batch {plan.Head.Sequence}",
        };
        return AuditLog.Append(session, actor, clock.GetUtcNow().UtcDateTime, [entry]);
    }

    /// <param name="Copied">Every version of the snapshots that go into the archive.</param>
    private sealed record ArchivePlan(DateOnly Before, DateOnly FirstKept, List<Close> Copied, Head Head, long EarlierArchives)
    {
        public List<Close> Removed => Copied.FindAll(close => close.Date < FirstKept);

        public IEnumerable<(long Id, long? DecisionId)> States => Copied.Select(close => (close.Id, close.Decision?.Id));
    }
}
