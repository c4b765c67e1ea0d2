using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// Decides the newest quote date, which is the business date unless that is set. A mistyped date must not move it, so a
/// surprising one counts only once two names are quoted on it.
/// </summary>
/// <param name="today">Today's date in UTC.</param>
internal sealed class QuoteDateRule(SqlSession session, DateOnly today)
{
    private const int MaximumHolidayDays = 10;

    private static readonly Sql IsNotWithdrawn = new(
        "not exists (select 1 from withdrawals w where w.quote_key = s.quote_key and w.date = c.date and w.arrival > c.arrival)");

    /// <summary>Returns the newest quote date after a batch.</summary>
    /// <param name="stored">The batch's quotes, which are in the store already.</param>
    public DateOnly? After(DateOnly? newest, BatchQuotes stored)
    {
        foreach (var date in stored.Dates.Order())
        {
            if (newest is not { } current || (date > current && (IsExpected(current, date) || CountNamesOn(date) > 1)))
            {
                newest = date;
            }
        }

        var hasWithdrawal = stored.Withdrawals.Any(arrival => arrival.Quote.Date == newest);
        return hasWithdrawal ? LastQuoted(newest!.Value) ?? newest : newest;
    }

    private bool IsExpected(DateOnly newest, DateOnly date) =>
        date == today || (date < today && date <= newest.AddDays(MaximumHolidayDays));

    private long CountNamesOn(DateOnly date) => session.Number($"""
        select count(distinct upper(s.name)) from series s
        where exists (select 1 from quotes c where c.series_id = s.id and c.date = {date} and {IsNotWithdrawn})
        """);

    private DateOnly? LastQuoted(DateOnly upTo) => session.Query(
        $"""
        select max((
            select c.date from quotes c where c.series_id = s.id and c.date <= {upTo} and {IsNotWithdrawn}
            order by c.date desc limit 1))
        from series s
        """,
        row => row.Optional<DateOnly>()).Single();
}
