using System.Collections;
using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// Removes from a resent file the quotes that would change nothing. Sending the same rows twice in succession has no effect, so
/// they are dropped for each pillar and date whose last stored rows are already those of the file.
/// </summary>
internal sealed class ResendFilter(SqlSession session, SeriesReader store, QuoteChecks checks)
{
    /// <param name="sources">All the sources of one batch, in their order of precedence.</param>
    /// <returns>The markets that were compared with the store, and the last date of each.</returns>
    public IReadOnlyDictionary<InputKey, DateOnly> RemoveUnchangedQuotes(List<BatchSource> sources)
    {
        // A new source matters too if it comes before a resent one, which must then have the last word again.
        var compared = sources[..(sources.FindLastIndex(source => source.IsResend) + 1)];
        var quotes = new BatchQuotes(compared, checks);
        var isChanged = new BitArray(quotes.Count + 1);
        var chunks = quotes.ByMarket.Chunks(_ => true);
        foreach (var segments in chunks.SelectMany(chunk => chunk.GroupBy(segment => (segment.From, segment.To))))
        {
            var arrivals = segments.SelectMany(quotes.Days).SelectMany(day => day).ToList();
            var stored = LoadCompeting(arrivals, segments.Key.From, segments.Key.To);
            var slots = arrivals.GroupBy(arrival => new Slot(arrival.Key.Market, arrival.Quote.Key.Tenor, arrival.Quote.Date));
            foreach (var arrival in slots.Where(slot => IsChanged(slot, stored[slot.Key])).SelectMany(slot => slot))
            {
                isChanged[arrival.Position] = true;
            }
        }

        var nextPosition = 1;
        foreach (var source in compared)
        {
            var firstPosition = nextPosition;
            nextPosition += source.Quotes.Count;
            if (source.IsResend)
            {
                source.KeepQuotes((_, index) => isChanged[firstPosition + index]);
            }
        }

        return quotes.ByMarket.LastDates;
    }

    private static QuoteContent ContentOf(string identity, Quote quote) => quote.IsWithdrawal
        ? new(identity, IsWithdrawal: true)
        : new(
            identity, IsWithdrawal: false, quote.Source, quote.UtcTime, quote.Value, quote.Bid, quote.Ask, quote.SettlementDate);

    private static bool IsChanged(IEnumerable<Arrival> slot, IEnumerable<StoredQuote> stored)
    {
        var sent = slot.Where(arrival => arrival.RejectionReason is null).ToList();
        var confirmsAFlag = sent.Exists(arrival => arrival.Quote.IsConfirmed
            && stored.Any(known => !known.IsTrusted && known.Identity == arrival.Key.Identity));
        if (confirmsAFlag || sent.Exists(arrival => !arrival.Source.IsResend))
        {
            return true;
        }

        sent.RemoveAll(arrival => arrival.Quote.IsConfirmation);
        return !stored.TakeLast(sent.Count).Select(known => ContentOf(known.Identity, known.Quote))
            .SequenceEqual(sent.Select(arrival => ContentOf(arrival.Key.Identity, arrival.Quote)));
    }

    /// <summary>Loads the quotes and withdrawals that compete with some quotes, in their order of arrival.</summary>
    private ILookup<Slot, StoredQuote> LoadCompeting(List<Arrival> arrivals, DateOnly from, DateOnly to)
    {
        var inputKeys = arrivals.Select(arrival => arrival.Key.Market).Distinct().SelectMany(QuoteChoice.RivalInputKeys);
        var stored = store.All(session, inputKeys, from, to);
        var keys = stored.Select(known => (known.Identity, known.Quote.Key))
            .Concat(arrivals.Select(arrival => (arrival.Key.Identity, arrival.Quote.Key)))
            .DistinctBy(known => known.Identity).ToDictionary();
        var markets = keys.ToDictionary(entry => entry.Key, entry => KeyTexts.MarketOf(entry.Value.InputKey));
        stored.AddRange(session.Query(
            $"""
            select quote_key, date, arrival from withdrawals
            where quote_key {SqlIn.Values(keys.Keys)} and date between {from} and {to}
            """,
            row =>
            {
                var identity = row.Text();
                var withdrawal = new Quote(keys[identity], row.Value<DateOnly>(), 0) { IsWithdrawal = true };
                return new StoredQuote(identity, store.Ranked(withdrawal, row.Integer()));
            }));
        return stored.OrderBy(known => known.Quote.Precedence.Arrival)
            .ToLookup(known => new Slot(markets[known.Identity], known.Quote.Key.Tenor, known.Quote.Date));
    }

    /// <summary>A market, tenor and date. The order of arrival matters only among the quotes of one slot.</summary>
    private readonly record struct Slot(InputKey Market, Tenor? Tenor, DateOnly Date);

    /// <summary>The stored fields by which two quotes of one slot are compared.</summary>
    private readonly record struct QuoteContent(
        string Identity, bool IsWithdrawal, string? Source = null, TimeSpan? UtcTime = null, double Value = 0, double? Bid = null,
        double? Ask = null, DateOnly? SettlementDate = null);
}
