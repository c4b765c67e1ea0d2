using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Retention;

/// <summary>An archive, as the audit log has it.</summary>
/// <param name="FirstKept">The first date that stayed in the store, which is the date of the log's entry.</param>
/// <param name="Folder">The archive's folder, which is the subject of the entry.</param>
internal sealed record ArchiveEntry(DateOnly FirstKept, string Folder);

/// <summary>Reads from the audit log which dates have been archived. Every close and report asks, so it is plain SQL.</summary>
internal static class ArchiveLog
{
    public static long Count(SqlSession session) =>
        session.Number($"select count(*) from actions where action = {AuditAction.Archive}");

    /// <summary>The archive that a date was moved to, or null if the date is still in the store.</summary>
    public static ArchiveEntry? Holding(SqlSession session, DateOnly date) => session.Query(
        $"select date, subject from actions where date > {date} and action = {AuditAction.Archive} order by id limit 1",
        row => new ArchiveEntry(row.Value<DateOnly>(), row.Text())).SingleOrDefault();

    /// <summary>Says where a date went, or returns null if it is still in the store.</summary>
    public static string? Whereabouts(Database database, DateOnly date)
    {
        if (database.Read(session => Holding(session, date)) is not { } archive)
        {
            return null;
        }

        var withoutServer = database is SqliteDatabase ? "" : " --set ConnectionStrings:Postgres=";
        return $"dates before {archive.FirstKept.ToIso()} have been archived; "
            + $"read {date.ToIso()} with --data \"{archive.Folder}\"{withoutServer}";
    }

    /// <exception cref="RefusedException">The date has been archived. The message says where.</exception>
    public static void RefuseIfArchived(Database database, DateOnly date)
    {
        if (Whereabouts(database, date) is { } whereabouts)
        {
            throw new RefusedException(whereabouts, Refusal.NotFound);
        }
    }
}
