using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// Notices the batch that changes <see cref="HeldNames.MarketOfTheDay"/>. Many steps depend on that input, so an ordinary
/// tick must not mark it as changed.
/// </summary>
internal sealed class MarketOfTheDayWatcher
{
    // This input was recently found quoted. Trying it first saves a search of the whole book.
    private InputKey? _lastFound;

    /// <param name="sequence">The sequence number of the batch, which is in the store already.</param>
    public bool IsChangedBy(
        SqlSession session, long sequence, DateOnly date, BookHistory before, BookHistory after, BatchQuotes quotes)
    {
        var mayEnd = before != after || quotes.Withdrawals.Any(arrival => arrival.Quote.Date == date);
        var mayBegin = quotes.Series.Any(
            series => series.From <= date && date <= series.To && HeldNames.Of(after).Contains(series.First.Key.InputKey));
        if (!mayEnd && !mayBegin)
        {
            return false;
        }

        var existed = Exists(session, sequence - 1, date, HeldNames.Of(before));
        return (mayEnd || !existed) && existed != Exists(session, sequence, date, HeldNames.Of(after));
    }

    private bool Exists(SqlSession session, long sequence, DateOnly date, HeldNames held)
    {
        var store = new SeriesReader(sequence, new([]));
        var found = _lastFound is { } last && held.Contains(last) ? store.AnyQuotedOn(session, [last], date) : null;
        _lastFound = found ?? store.AnyQuotedOn(session, held.InputKeys, date);
        return _lastFound is not null;
    }
}
