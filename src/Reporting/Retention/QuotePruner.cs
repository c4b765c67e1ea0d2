using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Retention;

/// <summary>
/// Deletes the archived quotes that no figure of a later date can read. It works in short transactions, without the sequence
/// lock, and the store is consistent after each.
/// </summary>
/// <remarks>
/// A later date reads only the last quote of each series on each earlier day, over ten years, and the last of all. In the SQL,
/// <c>d</c> is a quote to delete and <c>k</c> is the quote that stands in its place.
/// </remarks>
/// <param name="head">The store's position when the archive was written. Later quotes are not in it.</param>
/// <param name="firstKept">The first date that can still be reported or closed.</param>
internal sealed class QuotePruner(Database database, Head head, DateOnly firstKept)
{
    private const int ArrivalsPerTransaction = 20_000;

    // Whatever withdraws the replacement withdraws the replaced quote too, since that arrived earlier.
    private static readonly Sql ReplacesOnItsDay = new("k.date = d.date and k.time >= d.time and k.arrival > d.arrival");

    private readonly DateOnly _historyStart = firstKept.AddYears(-QuoteReader.HistoryYears);

    // The last quote of a series that has ended is still its name's stale quote, however old it is.
    private FormattableString IsInTheHistory => $"""
        k.date >= {_historyStart} and k.date < {firstKept} and not exists (
            select 1 from series s join withdrawals w on w.quote_key = s.quote_key
            where s.id = k.series_id and w.date = k.date and w.arrival > k.arrival)
        """;

    /// <returns>The number of quotes deleted, with those that had been rejected.</returns>
    public long Run(CancellationToken cancellation)
    {
        var oldestClose = database.Read(
            session => session.Number($"select coalesce(min(sequence), {head.Sequence}) from closes"));
        FormattableString isNotNeeded = $"""
            not exists (select 1 from flagged_quotes f where f.arrival = d.arrival)
            and ({IsReplaced($"{ReplacesOnItsDay}", oldestClose)}
                or (d.date < {_historyStart} and {IsReplaced(IsInTheHistory, oldestClose)}))
            """;
        return Delete(new("quotes"), isNotNeeded, cancellation) + Delete(new("rejected_quotes"), $"true", cancellation);
    }

    /// <summary>
    /// The test that a quote has a replacement. That must be unflagged, since new quotes are checked against the last trusted
    /// one. And no close may have seen the quote without it.
    /// </summary>
    /// <param name="oldestClose">The lowest sequence number of any close.</param>
    private FormattableString IsReplaced(FormattableString condition, long oldestClose) => $"""
        exists (
            select 1 from quotes k
            where k.series_id = d.series_id and {condition} and k.sequence <= {head.Sequence}
                and not exists (select 1 from flagged_quotes f where f.arrival = k.arrival)
                and (k.sequence <= {oldestClose}
                    or not exists (select 1 from closes c where c.sequence >= d.sequence and c.sequence < k.sequence)))
        """;

    private long Delete(Sql table, FormattableString condition, CancellationToken cancellation)
    {
        var last = database.Read(session => session.Number(
            $"select max(arrival) from {table} where date < {firstKept} and sequence <= {head.Sequence}"));
        var deleted = 0L;
        for (var after = 0L; after < last; after += ArrivalsPerTransaction)
        {
            cancellation.ThrowIfCancellationRequested();
            var upTo = Math.Min(last, after + ArrivalsPerTransaction);
            var arrivals = database.Read(session => session.Query(
                $"""
                select d.arrival from {table} d
                where d.arrival > {after} and d.arrival <= {upTo} and d.date < {firstKept} and {condition}
                """,
                row => row.Integer()));
            if (arrivals.Count > 0)
            {
                deleted += database.Write(SequenceLock.None, session =>
                    session.Execute($"delete from {table} where arrival {SqlIn.Numbers(arrivals)}"));
            }
        }

        return deleted;
    }
}
