using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Inputs;

/// <summary>The quote that is in force for one key.</summary>
/// <param name="AgeDays">The calendar days from the quote's date to the date that was asked for.</param>
/// <param name="Doubt">Why the quote is flagged, or null if it is not flagged or has been confirmed.</param>
public sealed record StandingQuote(
    DateOnly Date, TimeOnly? Time, string Kind, string Name, string? Tenor, string? Currency, string? Tier, string? DocClause,
    double? CouponBp, double? AttachPct, double? DetachPct, double? Strike, double Value, double? Bid, double? Ask,
    string? Source, int AgeDays, string? Doubt, string? Floating);

/// <summary>A quote that was stored but is not used.</summary>
/// <param name="Origin">The file or request that it came in.</param>
public sealed record RejectedQuote(
    DateTime ReceivedAt, DateOnly Date, string Kind, string Name, string? Tenor, double Value, string Reason, string Origin,
    int Line);

/// <summary>Lists the stored quotes for an operator.</summary>
internal sealed class QuoteLists(Database database, BookReader books)
{
    /// <summary>The number of fields in a <see cref="QuoteKey.Identity"/>. The kind and tenor are first, the name last.</summary>
    private const int KeyFieldCount = 10;

    /// <summary>The quotes that are in force, of one name or of all, oldest first.</summary>
    public List<StandingQuote> InForce(AsOf asOf, string? name) => database.Read<List<StandingQuote>>(session =>
    {
        var book = books.At(session, asOf.Sequence);
        var settings = new BookSettings(book.On(asOf.Date).GetValueOrDefault(Setting.All.InputKey, []).Cast<Setting>());
        var inputKeys = name is null ? null : QuoteKind.All.Select(kind => kind.Family.Latest(name).InputKey).Distinct();
        var quotesByInput = new QuoteReader(asOf, settings, book).Latest(session, inputKeys);
        return
        [
            .. from quote in quotesByInput.Values.SelectMany(quotes => quotes)
               let key = quote.Key
               orderby quote.Date, key.Name, key.Kind.Name, quote.Precedence.Arrival
               select new StandingQuote(
                   quote.Date, quote.Time, key.Kind.Name, key.Name, key.Tenor?.ToString(), key.Currency, key.Tier, key.DocClause,
                   key.CouponBp, key.AttachPct, key.DetachPct, key.Strike, quote.Value, quote.Bid, quote.Ask, quote.Source,
                   asOf.Date.DayNumber - quote.Date.DayNumber, quote.FlagReason, key.Floating),
        ];
    });

    /// <summary>The most recently rejected quotes, newest first.</summary>
    public List<RejectedQuote> Rejected(int limit) => database.Read(session => session.Query(
        $"""
        select r.quote_key, s.received_at, r.date, r.value, r.reason, s.name, r.line
        from rejected_quotes r join sources s on s.id = r.source_id order by r.arrival desc limit {limit}
        """,
        row =>
        {
            var key = row.Text().Split('|', KeyFieldCount);
            var tenor = key[1] is "" ? null : key[1];
            return new RejectedQuote(
                row.Timestamp()!.Value, row.Value<DateOnly>(), Kind: key[0], Name: key[^1], tenor, row.Value<double>(),
                row.Text(), row.Text(), (int)row.Integer());
        }));
}
