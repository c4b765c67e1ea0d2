using RiskPipeline.Ingestion.Spooling;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>Appends a batch's quotes, and collects the inputs that they change. Every quote is stored, usable or not.</summary>
/// <param name="head">The store's position before the batch.</param>
internal sealed class QuoteWriter(SqlSession session, Head head, BatchDraft draft, HashSet<InputKey> changedInputs)
{
    // A batch with this many times the quotes of the store is written without indexes, which are then built anew.
    private const int BulkLoadFactor = 2;

    private readonly long _sequence = head.Sequence + 1;
    private readonly BatchQuotes _quotes = draft.Quotes;
    private readonly BookProfile _book = draft.Profile;

    /// <returns>The store's position after the batch.</returns>
    public Head Write(SeriesIndex series)
    {
        var store = new SeriesReader(_sequence, _book.Settings);
        var withdrawals = _quotes.Withdrawals.ToList();

        // Withdrawals and defaults are stored first, because they decide what the other quotes are checked against.
        WriteWithdrawals(withdrawals);
        series.AssignIds(session, _quotes.Series, quote => changedInputs.Add(quote.Kind.Family.QuotedNames.InputKey));
        WriteUsable(_quotes.Events.Where(arrival => arrival.IsUsable && arrival.Quote.Kind == QuoteKind.Default));
        var defaults = new KnownDefaults(session, new(draft.Checks.LatestDate, _sequence, IsClose: false), _book, _quotes.Series);
        new QuoteReview(session, store, head.QuotesStored, _book.Settings, defaults, draft.Flags)
            .Run(_quotes, market => !draft.ReviewedMarkets.Contains(market));
        var isBulkLoad = _quotes.Count > Math.Max(Intake.MaximumShortBatch, BulkLoadFactor * head.QuotesStored);
        var rebuildIndexes = isBulkLoad ? session.SuspendIndexes("quotes") : null;
        WriteUsable(NoteInReceipts(_quotes.InOrder(), defaults)
            .Where(arrival => arrival.IsUsable && arrival.Quote.Kind != QuoteKind.Default));
        rebuildIndexes?.Invoke();
        new FlagWriter(session, head, store, _book, draft.Flags).Write(_quotes);
        if (_quotes.HasRejected)
        {
            WriteRejected(_quotes.InOrder().Where(arrival => arrival.RejectionReason is not null));
        }

        MarkInputsChanged();
        withdrawals.ForEach(FollowUpWithdrawal);
        return head with { Sequence = _sequence, QuotesStored = head.QuotesStored + _quotes.Count, QuoteDate = NextQuoteDate() };
    }

    /// <summary>The quote's position in the order of arrival of all quotes in the store.</summary>
    private long NumberOf(Arrival arrival) => head.QuotesStored + arrival.Position;

    /// <summary>Tells each quote's source what becomes of it, as the quotes pass on their way to the store.</summary>
    private IEnumerable<Arrival> NoteInReceipts(IEnumerable<Arrival> arrivals, KnownDefaults defaults)
    {
        foreach (var arrival in arrivals)
        {
            if (arrival.RejectionReason is { } reason)
            {
                arrival.Reject(reason);
            }
            else
            {
                arrival.Source.NoteAffectedDate(arrival.Quote.Date);
            }

            if (arrival.IsUsable)
            {
                ReportIfUnused(arrival, defaults);
            }

            yield return arrival;
        }
    }

    // A quote on a defaulted name stays among the usable ones, because the default may yet be withdrawn.
    private void ReportIfUnused(Arrival arrival, KnownDefaults defaults)
    {
        if (defaults.DefaultEndingCurveOf(arrival.Quote) is { } creditEvent)
        {
            arrival.Reject($"quoted although it defaulted on {creditEvent.Date.ToIso()}");
        }
        else if (_book.WhyUnused(arrival.Quote) is { } reason)
        {
            arrival.Source.CountInWarning("quotes that can affect nothing", arrival.Line, $"{arrival.Quote.Key} {reason}");
        }
    }

    private void WriteUsable(IEnumerable<Arrival> usable) => session.Insert(
        "quotes",
        "arrival, sequence, series_id, date, time, value, bid, ask, settlement_date, source_id, line",
        usable.Select(RowOf).ReadAhead());

    private object?[] RowOf(Arrival usable)
    {
        var quote = usable.Quote;
        return
        [
            NumberOf(usable), _sequence, _quotes.SeriesOf(usable).Id, quote.Date, quote.Time ?? TimeOnly.MinValue, quote.Value,
            quote.Bid, quote.Ask, quote.SettlementDate, usable.Source.Id, usable.Line,
        ];
    }

    private void MarkInputsChanged()
    {
        foreach (var series in _quotes.Series)
        {
            MarkChanged(series.First.Quote with { Date = series.From });
        }

        draft.Flags.Confirmations.ForEach(confirmation => MarkChanged(confirmation.Flagged.Quote));

        // A name whose quotes had all been withdrawn is quoted again, although its series is not new.
        changedInputs.UnionWith(session.Query(
            $"""
            select distinct s.kind from withdrawals w join series s on s.quote_key = w.quote_key
            where s.topic {SqlIn.Values(changedInputs)}
            """,
            row => QuoteKind.Named(row.Text()).Family.QuotedNames.InputKey));
    }

    private DateOnly? NextQuoteDate()
    {
        var quoteDate = new QuoteDateRule(session, draft.Checks.Today).After(head.QuoteDate, _quotes);
        if (_quotes.Dates.Any(date => date > quoteDate))
        {
            foreach (var arrival in _quotes.InOrder().Where(arrival => arrival.IsUsable && arrival.Quote.Date > quoteDate))
            {
                arrival.Flag($"the only name quoted on {arrival.Quote.Date.ToIso()}, so the business date does not move there");
            }
        }

        return quoteDate;
    }

    private void WriteRejected(IEnumerable<Arrival> rejected) => session.Insert(
        "rejected_quotes",
        "arrival, sequence, quote_key, date, time, value, bid, ask, source, reason, source_id, line",
        rejected.Select(arrival => new object?[]
        {
            NumberOf(arrival), _sequence, arrival.Key.Identity, arrival.Quote.Date, arrival.Quote.Time, arrival.Quote.Value,
            arrival.Quote.Bid, arrival.Quote.Ask, arrival.Quote.Source, arrival.RejectionReason, arrival.Source.Id, arrival.Line,
        }));

    private void WriteWithdrawals(List<Arrival> withdrawals) => session.Insert(
        "withdrawals",
        "arrival, sequence, quote_key, date, source_id, line",
        withdrawals.Select(arrival => new object?[]
        {
            NumberOf(arrival), _sequence, arrival.Key.Identity, arrival.Quote.Date, arrival.Source.Id, arrival.Line,
        }));

    private void FollowUpWithdrawal(Arrival withdrawal)
    {
        var quote = withdrawal.Quote;
        var key = withdrawal.Key;
        MarkChanged(quote);
        changedInputs.Add(quote.Kind.Family.QuotedNames.InputKey);

        // What the withdrawn quotes had confirmed is flagged again.
        var confirmed = session.Query(
            $"""
            select distinct s.kind, s.name, k.date from confirmations k join series s on s.quote_key = k.quote_key
            where k.confirming_key = {key.Identity} and k.confirming_date = {quote.Date}
            """,
            row => new Quote(new(QuoteKind.Named(row.Text()), row.Text()), row.Value<DateOnly>(), 0));
        confirmed.ForEach(MarkChanged);
        var cancelled = session.Number($"""
            select count(*) from series s join quotes q on q.series_id = s.id
            where s.topic = {key.InputKey.ToString()} and s.quote_key = {key.Identity}
                and q.date = {quote.Date} and q.arrival < {NumberOf(withdrawal)}
            """);
        if (cancelled == 0)
        {
            withdrawal.Source.Warnings.Add($"line {withdrawal.Line} withdraws nothing: "
                + $"no {quote.Key} with the same key cells is in use for {quote.Date.ToIso()}");
        }
    }

    private void MarkChanged(Quote quote)
    {
        changedInputs.Add(quote.Key.InputKey);
        if (quote.Date < head.BusinessDate)
        {
            changedInputs.Add(quote.Kind.Family.Earlier(quote.Key.Name).InputKey);
            changedInputs.Add(quote.Kind.Family.History(quote.Key.Name).InputKey);
        }
    }
}
