using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Retention;

/// <summary>
/// Reads from the audit log which dates have been archived. Each entry's date is the first that stayed in the store, and its
/// subject is the archive's folder.
/// </summary>
internal static class ArchiveLog
{
    public static List<AuditEntry> All(SqlSession session) => AuditLog.Actions(session, $"action = {AuditAction.Archive}");

    /// <summary>The archive that a date was moved to, or null if the date is still in the store.</summary>
    public static AuditEntry? Holding(SqlSession session, DateOnly date) =>
        AuditLog.Actions(session, $"date > {date} and action = {AuditAction.Archive}").FirstOrDefault();

    /// <summary>Says where a date went, or returns null if it is still in the store.</summary>
    public static string? Whereabouts(Database database, DateOnly date)
    {
        if (database.Read(session => Holding(session, date)) is not { } archive)
        {
            return null;
        }

        var withoutServer = database is SqliteDatabase ? "" : " --set ConnectionStrings:Postgres=";
        return $"dates before {archive.Date!.Value.ToIso()} have been archived; "
            + $"read {date.ToIso()} with --data \"{archive.Subject}\"{withoutServer}";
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
