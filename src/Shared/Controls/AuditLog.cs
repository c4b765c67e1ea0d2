using System.Linq.Expressions;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Store.Schema;

namespace RiskPipeline.Shared.Controls;

/// <summary>
/// The record of who did what. Batches of inputs are in <c>sources</c> and everything else is in <c>actions</c>, and the
/// database refuses to change or delete a row of either. A caller that appends holds the sequence lock exclusively.
/// </summary>
public static class AuditLog
{
    private const string Columns = "id, at, actor, credential, action, date, version, subject, detail, reason, sequence";

    /// <summary>Appends entries in the transaction of what they record, and returns the number of the first.</summary>
    /// <param name="sequence">The batch that they belong to. The default is the newest.</param>
    public static long Append(
        SqlSession session, Actor actor, DateTime at, IEnumerable<AuditEntry> entries, long? sequence = null)
    {
        var firstId = session.Number($"select max(id) from actions") + 1;
        var batch = sequence ?? Head.Read(session).Sequence;
        session.Insert("actions", Columns, entries.Select((entry, index) => new object?[]
        {
            firstId + index, at, actor.Name, actor.Credential, entry.Action, entry.Date, entry.Version, entry.Subject,
            entry.Detail, entry.Reason, batch,
        }));
        return firstId;
    }

    /// <summary>The actions that meet a condition, oldest first.</summary>
    public static List<AuditEntry> Actions(SqlSession session, Expression<Func<ActionRow, bool>> condition) =>
    [
        .. session.Tables.Actions.Where(condition).OrderBy(row => row.Id).Select(row => new AuditEntry(row.Action)
        {
            Id = row.Id,
            At = DateTime.SpecifyKind(row.At, DateTimeKind.Utc),
            Actor = row.Actor,
            Credential = row.Credential,
            Date = row.Date,
            Version = row.Version,
            Subject = row.Subject,
            Detail = row.Detail,
            Reason = row.Reason,
            Sequence = row.Sequence,
        }),
    ];

    /// <summary>The newest batches and actions that meet a condition on the columns of <c>actions</c>, oldest first.</summary>
    public static List<AuditEntry> Last(SqlSession session, FormattableString condition, int limit)
    {
        var entries = session.Query(
            $"""
            select {new Sql(Columns)} from (
                select {new Sql(Columns)}, id as position, 1 as part from actions
                union all
                select null, received_at, actor, credential, 'import', nullif(earliest, '1900-01-01'), null, name, null, null,
                    sequence, id, 0
                from sources) log
            where {condition} order by sequence desc, part desc, position desc limit {limit}
            """,
            Read);
        entries.Reverse();
        return entries;
    }

    private static AuditEntry Read(SqlRow row) => new("")
    {
        Id = row.OptionalInteger(),
        At = row.Timestamp()!.Value,
        Actor = row.OptionalText(),
        Credential = row.OptionalText(),
        Action = row.Text(),
        Date = row.Optional<DateOnly>(),
        Version = (int?)row.OptionalInteger(),
        Subject = row.OptionalText(),
        Detail = row.OptionalText(),
        Reason = row.OptionalText(),
        Sequence = row.Integer(),
    };
}
