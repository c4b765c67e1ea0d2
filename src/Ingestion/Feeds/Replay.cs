using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>One request of a replay.</summary>
/// <param name="Delay">The market time since the previous request.</param>
public sealed record ReplayRequest(
    string Route, IReadOnlyList<Dictionary<string, string>> Rows, TimeSpan Delay, DateOnly? Date = null);

/// <summary>
/// Turns files into the requests that a feed would have sent: the book first, then the quotes in the order of their times.
/// </summary>
public sealed class Replay(SubmissionReader reader)
{
    private const int RowsPerRequest = 5_000;

    // A weekend or a holiday is shortened to this.
    private static readonly TimeSpan MaximumGap = TimeSpan.FromDays(1);

    /// <param name="from">The first date to play. Earlier quotes are history, and are sent at once.</param>
    public List<ReplayRequest> Plan(IEnumerable<InputFile> files, DateOnly? from, DateOnly? to)
    {
        var submissions = reader.Read(files);
        var named = BookNames.None.Of(BookHistory.Empty, submissions).Apply(submissions);
        var requests = (
            from table in named
            where table.Rows.Count > 0
            // Events and overrides name trades, so those must be there first.
            orderby table.Rows[0].Value.Table.DatedBy is not null
            let route = InputRoutes.Of(table.Rows[0].Value.Table)
            select new ReplayRequest(route, [.. table.Rows.Select(Row)], TimeSpan.Zero)).ToList();
        var batches =
            from timed in WithSendingTimes(named.SelectMany(table => table.Quotes, (_, row) => row.Value))
            where to is null || timed.Quote.Date <= to
            group QuoteTable.Write(timed.Quote) by timed.Quote.Date < @from ? DateTime.MinValue : timed.Time
            into batch
            orderby batch.Key
            select batch;
        var previous = DateTime.MinValue;
        foreach (var batch in batches)
        {
            var gap = previous == DateTime.MinValue ? TimeSpan.Zero : new[] { batch.Key - previous, MaximumGap }.Min();
            var date = batch.Key == DateTime.MinValue ? (DateOnly?)null : DateOnly.FromDateTime(batch.Key);
            requests.AddRange(batch.Chunk(RowsPerRequest)
                .Select((rows, index) => new ReplayRequest(InputRoutes.Quotes, rows, index == 0 ? gap : TimeSpan.Zero, date)));
            previous = batch.Key;
        }

        return requests;
    }

    /// <summary>
    /// Chooses when to send each quote. A row without a time replaces earlier rows and gives way to later ones, so it keeps its
    /// position among the quotes that it competes with. The service then ends with the market that an import of the same
    /// files gives.
    /// </summary>
    private static IEnumerable<(Quote Quote, DateTime Time)> WithSendingTimes(IEnumerable<Quote> quotes)
    {
        var keys = new KeyTextCache();
        var timesBySlot = new Dictionary<(InputKey, Tenor?, DateOnly), (DateTime Latest, DateTime NotBefore)>();
        foreach (var quote in quotes)
        {
            var slot = (keys[quote.Key].Market, quote.Key.Tenor, quote.Date);
            var (latest, notBefore) = timesBySlot.GetValueOrDefault(slot);
            var quoteTime = quote.Date.ToDateTime(TimeOnly.MinValue) + (quote.UtcTime ?? TimeSpan.Zero);
            var keepsPosition = quote.UtcTime is null || !quote.IsObservation;
            var time = Later(quoteTime, keepsPosition ? latest : notBefore);
            timesBySlot[slot] = (Later(latest, time), keepsPosition ? time : notBefore);
            yield return (quote, time);
        }
    }

    private static DateTime Later(DateTime a, DateTime b) => a > b ? a : b;

    // A number that was read only because its unit was written needs that unit again.
    private static Dictionary<string, string> Row(Numbered<BookRow> row) => row.Value.Cells.ToDictionary().ToDictionary(
        cell => cell.Key,
        cell => CellText.Number(cell.Value) is { } number && UnitErrors.OfCell(cell.Key, number) is not null
            ? cell.Value + (Column.UnitIn(cell.Key) == NumberUnit.Percent ? "%" : "bp")
            : cell.Value);
}
