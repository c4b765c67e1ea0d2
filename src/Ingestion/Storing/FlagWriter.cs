using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>Appends a batch's flags, and its confirmations of flagged quotes.</summary>
/// <param name="head">The store's position before the batch.</param>
internal sealed class FlagWriter(SqlSession session, Head head, SeriesReader store, BookProfile book, BatchFlags flags)
{
    /// <param name="quotes">The batch's quotes, which are in the store by now.</param>
    public void Write(BatchQuotes quotes)
    {
        session.Insert(
            "flagged_quotes",
            "arrival, reason",
            flags.Flags.Select(flag => new object?[] { head.QuotesStored + flag.Position, flag.Reason }));
        var events = quotes.Events.FindAll(arrival => arrival.RejectionReason is null && !arrival.Quote.IsWithdrawal);
        ConfirmExplicitly(events.FindAll(arrival => arrival.Quote.IsConfirmed));
        events.FindAll(arrival => arrival.Quote.Kind == QuoteKind.Default).ForEach(ConfirmByCreditEvent);
        var confirmations = flags.Confirmations.Select(entry => (
            entry.Flagged.Identity, entry.Flagged.Quote.Date, entry.Flagged.Quote.Value, entry.By.Position,
            ByKey: entry.By.Key.Identity, ByDate: entry.By.Quote.Date));
        session.Insert(
            "confirmations",
            "quote_key, date, value, arrival, sequence, confirming_key, confirming_date",
            confirmations.Distinct().Select(row => new object?[]
            {
                row.Identity, row.Date, row.Value, head.QuotesStored + row.Position, head.Sequence + 1, row.ByKey, row.ByDate,
            }));
    }

    private void ConfirmExplicitly(List<Arrival> confirmations)
    {
        if (confirmations.Count == 0)
        {
            return;
        }

        var flagged = store.Flagged(session, confirmations.Select(arrival => arrival.Key.InputKey).Distinct())
            .ToLookup(stored => (stored.Identity, stored.Quote.Date));
        foreach (var arrival in confirmations)
        {
            var quote = arrival.Quote;
            var confirmed = flagged[(arrival.Key.Identity, quote.Date)]
                .Where(stored => stored.Quote.Precedence.Arrival < head.QuotesStored + arrival.Position)
                .Where(stored => quote.IsConfirmation || stored.Quote.Value == quote.Value).ToList();
            confirmed.ForEach(stored => flags.Confirm(stored, by: arrival));
            if (quote.IsConfirmation && confirmed.Count == 0)
            {
                arrival.Source.Warnings.Add($"line {arrival.Line} confirms nothing: "
                    + $"no {quote.Key} with the same key cells is flagged on {quote.Date.ToIso()}");
            }
        }
    }

    // A name's spreads and prices jump just before its default, and no later quote may ever come.
    private void ConfirmByCreditEvent(Arrival creditEvent)
    {
        var name = creditEvent.Quote.Key.Name;
        var inputKeys = QuoteKind.All.Select(kind => kind.Family.Latest(name).InputKey)
            .Union(book.SecuritiesOf(name).Select(security => QuoteFamily.BondPrice.Latest(security).InputKey));
        foreach (var flagged in store.Flagged(session, inputKeys))
        {
            if (KnownDefaults.Explains(creditEvent.Quote, flagged.Quote) && UnitErrors.Of(flagged.Quote, sameDay: []) is null)
            {
                flags.Confirm(flagged, by: creditEvent);
            }
        }
    }
}
