using System.Collections;
using System.Collections.ObjectModel;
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
    private readonly Dictionary<string, InputKey> _marketsByIdentity = [];

    /// <param name="sources">All the sources of one batch, in their order of precedence.</param>
    /// <returns>The markets that were compared with the store, and the last date of each.</returns>
    public IReadOnlyDictionary<InputKey, DateOnly> RemoveUnchangedQuotes(List<BatchSource> sources)
    {
        // A new source matters too if it comes before a resent one, which must then have the last word again.
        var compared = sources[..(sources.FindLastIndex(source => source.IsResend) + 1)];
        if (compared.Count == 0)
        {
            return ReadOnlyDictionary<InputKey, DateOnly>.Empty;
        }

        var quotes = new BatchQuotes(compared, checks);
        var withdrawals = LoadWithdrawals(quotes.ByMarket.LastDates.Values.DefaultIfEmpty().Max());
        var isChanged = new BitArray(quotes.Count + 1);
        var chunks = quotes.ByMarket.Chunks(_ => true);
        foreach (var segments in chunks.SelectMany(chunk => chunk.GroupBy(segment => (segment.From, segment.To))))
        {
            var stored = LoadQuotes(segments, segments.Key.From, segments.Key.To);
            var changed =
                from day in segments.SelectMany(quotes.Days)
                from slot in day.GroupBy(arrival => new Slot(arrival.Key.Market, arrival.Quote.Key.Tenor, arrival.Quote.Date))
                where IsChanged(slot, [.. stored[slot.Key], .. withdrawals[slot.Key]])
                from arrival in slot
                select arrival.Position;
            foreach (var position in changed)
            {
                isChanged[position] = true;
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

    private static bool IsChanged(IEnumerable<Arrival> slot, List<StoredQuote> stored)
    {
        var sent = slot.Where(arrival => arrival.RejectionReason is null).ToList();
        var confirmsAFlag = sent.Exists(arrival => arrival.Quote.IsConfirmed
            && stored.Exists(known => !known.IsTrusted && known.Identity == arrival.Key.Identity));
        if (confirmsAFlag || sent.Exists(arrival => !arrival.Source.IsResend))
        {
            return true;
        }

        sent.RemoveAll(arrival => arrival.Quote.IsConfirmation);
        stored.Sort((a, b) => a.Quote.Precedence.Arrival.CompareTo(b.Quote.Precedence.Arrival));
        return !stored.TakeLast(sent.Count).Select(known => ContentOf(known.Identity, known.Quote))
            .SequenceEqual(sent.Select(arrival => ContentOf(arrival.Key.Identity, arrival.Quote)));
    }

    private Slot SlotOf(StoredQuote known)
    {
        var key = known.Quote.Key;
        if (!_marketsByIdentity.TryGetValue(known.Identity, out var market))
        {
            market = KeyTexts.MarketOf(key.InputKey);
            _marketsByIdentity[known.Identity] = market;
        }

        return new(market, key.Tenor, known.Quote.Date);
    }

    /// <summary>Loads the stored quotes of the markets and dates of some segments.</summary>
    private ILookup<Slot, StoredQuote> LoadQuotes(IEnumerable<MarketSegment> segments, DateOnly from, DateOnly to)
    {
        var inputKeys = segments.SelectMany(segment => QuoteChoice.RivalInputKeys(segment.Market));
        return store.All(session, inputKeys, from, to).ToLookup(SlotOf);
    }

    /// <summary>Loads every withdrawal up to a date, whether or not its key has ever been quoted.</summary>
    private ILookup<Slot, StoredQuote> LoadWithdrawals(DateOnly upTo) => session.Query(
        $"select quote_key, date, arrival from withdrawals where date <= {upTo}",
        row =>
        {
            var identity = row.Text();
            var withdrawal = new Quote(QuoteKey.PillarOf(identity), row.Value<DateOnly>(), 0) { IsWithdrawal = true };
            return new StoredQuote(identity, store.Ranked(withdrawal, row.Integer()));
        }).ToLookup(SlotOf);

    /// <summary>A market, tenor and date. The order of arrival matters only among the quotes of one slot.</summary>
    private readonly record struct Slot(InputKey Market, Tenor? Tenor, DateOnly Date);

    /// <summary>The stored fields by which two quotes of one slot are compared.</summary>
    private readonly record struct QuoteContent(
        string Identity, bool IsWithdrawal, string? Source = null, TimeSpan? UtcTime = null, double Value = 0, double? Bid = null,
        double? Ask = null, DateOnly? SettlementDate = null);
}
