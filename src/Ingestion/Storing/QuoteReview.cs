using System.Runtime.InteropServices;
using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// Compares a batch's quotes, date by date, with those that are stored. It flags those that look wrong, lets later ones confirm
/// earlier ones, and warns of those that are outranked. It only reads the store.
/// </summary>
/// <param name="lastArrival">The arrival number after which the batch's quotes are taken to come.</param>
internal sealed class QuoteReview(
    SqlSession session, SeriesReader store, long lastArrival, BookSettings settings, KnownDefaults defaults, BatchFlags flags)
{
    // These are the keys of the market under review, by their identity.
    private Dictionary<string, KeyHistory> _histories = [];

    /// <param name="isWanted">Chooses the markets to review. Their quotes are not yet in the store, except for defaults.</param>
    public void Run(BatchQuotes quotes, Func<InputKey, bool> isWanted)
    {
        var withdrawals = quotes.Withdrawals
            .ToLookup(arrival => (arrival.Key.Identity, arrival.Quote.Date), arrival => arrival.Position);
        bool IsWithdrawnLater(Arrival arrival) =>
            withdrawals[(arrival.Key.Identity, arrival.Quote.Date)].Any(position => position > arrival.Position);
        Predicate<Arrival> isNotReviewed = arrival => !arrival.IsUsable || arrival.Quote.Kind == QuoteKind.Default
            || (withdrawals.Count > 0 && IsWithdrawnLater(arrival)) || defaults.DefaultEndingCurveOf(arrival.Quote) is not null;

        foreach (var chunk in quotes.ByMarket.Chunks(isWanted))
        {
            var stored = Load(chunk);
            foreach (var segment in chunk)
            {
                if (segment.ContinuesAfter is null)
                {
                    _histories = [];
                }

                var unread = new Queue<StoredQuote>(stored[segment.Market]);
                foreach (var day in quotes.Days(segment))
                {
                    var storedThatDay = CatchUp(unread, day[0].Quote.Date);
                    day.RemoveAll(isNotReviewed);
                    ReviewDay(day, storedThatDay);
                }
            }
        }
    }

    /// <summary>Returns the stored quotes that the segments are compared with, by market and oldest first.</summary>
    private ILookup<InputKey, StoredQuote> Load(List<MarketSegment> segments) => segments
        .GroupBy(segment => (segment.ContinuesAfter, segment.From, segment.To), segment => segment.Market)
        .SelectMany(markets =>
        {
            var inputKeys = markets.SelectMany(QuoteChoice.RivalInputKeys).ToList();
            var (continuesAfter, from, to) = markets.Key;
            return continuesAfter is { } date
                ? store.LastOfEachDate(session, inputKeys, date.AddDays(1), to)
                : LoadFrom(inputKeys, from, to);
        })
        .DistinctBy(known => known.Quote.Precedence.Arrival).OrderBy(known => known.Quote.Date)
        .ToLookup(known => KeyTexts.MarketOf(known.Quote.Key.InputKey));

    private List<StoredQuote> LoadFrom(List<InputKey> inputKeys, DateOnly from, DateOnly to)
    {
        var stored = store.Last(session, inputKeys, from);
        if (to > from)
        {
            stored.AddRange(store.LastOfEachDate(session, inputKeys, from.AddDays(1), to));
        }

        var flaggedInputs = stored.Where(known => !known.IsTrusted).Select(known => known.Quote.Key.InputKey).ToHashSet();
        if (flaggedInputs.Count > 0)
        {
            stored.AddRange(store.LastTrusted(session, flaggedInputs, from));
        }

        return stored;
    }

    /// <summary>Adds the stored quotes up to a date to their keys' histories, and returns those of that date.</summary>
    private List<Quote> CatchUp(Queue<StoredQuote> unread, DateOnly date)
    {
        var storedThatDay = new List<Quote>();
        while (unread.TryPeek(out var next) && next.Quote.Date <= date)
        {
            HistoryOf(next.Identity).Add(unread.Dequeue());
            if (next.Quote.Date == date)
            {
                storedThatDay.Add(next.Quote);
            }
        }

        return storedThatDay;
    }

    private KeyHistory HistoryOf(string identity) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_histories, identity, out _) ??= new();

    private void ReviewDay(List<Arrival> arrivals, List<Quote> storedThatDay)
    {
        var incoming = arrivals.ConvertAll(
            arrival => arrival with { Quote = store.Ranked(arrival.Quote, lastArrival + arrival.Position) });
        var sameDay = storedThatDay.Concat(incoming.Select(arrival => arrival.Quote));
        foreach (var arrival in incoming)
        {
            var quote = arrival.Quote;
            var history = HistoryOf(arrival.Key.Identity);
            var flagReason = FlagReason(arrival, history, sameDay, incoming);
            var reviewed = flagReason == quote.FlagReason ? quote : quote with { FlagReason = flagReason };
            history.Add(new(arrival.Key.Identity, reviewed));
            if (flagReason is not null)
            {
                flags.Flag(arrival, flagReason);
            }
        }

        OutrankedQuotes.Report(incoming, storedThatDay, settings);
    }

    /// <returns>Why the quote must be flagged, or null if it is trusted.</returns>
    private string? FlagReason(Arrival arrival, KeyHistory history, IEnumerable<Quote> sameDay, List<Arrival> incoming)
    {
        var quote = arrival.Quote;
        var trusted = history.Trusted;

        // A feed that is in the wrong unit stays so, and its next quote proves nothing.
        if (!quote.IsConfirmed && (quote.FlagReason ?? UnitErrors.Of(quote, sameDay)) is { } unitError
            && (trusted is null || !JumpLimits.IsInTheSameUnit(trusted, quote)))
        {
            return unitError;
        }

        var agreeing = history.Agreeing(quote);
        foreach (var earlier in agreeing)
        {
            if (!earlier.IsTrusted)
            {
                flags.Confirm(earlier, by: arrival);
            }
        }

        if (agreeing.Count > 0 || quote.IsConfirmed || defaults.AnyExplains(quote))
        {
            return null;
        }

        if (trusted is not null)
        {
            return JumpLimits.IsJump(trusted, quote)
                ? $"jumps from {CellText.Text(trusted.Value)} to {CellText.Text(quote.Value)}"
                : null;
        }

        return JumpLimits.FindContradiction(quote, OfOtherKeys(arrival.Key.Identity, incoming)) is { } other
            ? $"is {CellText.Text(quote.Value)}, far from {other.Key} at {CellText.Text(other.Value)}"
            : null;
    }

    private IEnumerable<Quote> OfOtherKeys(string identity, List<Arrival> incoming) =>
        _histories.Where(other => other.Key != identity).Select(other => other.Value.Trusted).OfType<Quote>()
            .Concat(incoming.Where(other => other.Key.Identity != identity).Select(other => other.Quote));
}
