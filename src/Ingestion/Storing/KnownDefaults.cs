using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>The stored defaults of the names that some quotes are about, and what they mean for those quotes.</summary>
internal sealed class KnownDefaults
{
    private readonly BookProfile _book;
    private readonly ILookup<string, Quote> _byName;

    public KnownDefaults(SqlSession session, AsOf asOf, BookProfile book, IEnumerable<IncomingSeries> incoming)
    {
        _book = book;
        var inputKeys = incoming.Select(series => book.CreditEventsOf(series.First.Quote.Key)).ToHashSet();

        // Few names have a credit event, and counting them is quicker than reading them.
        var hasEvents = session.Number($"select count(*) from series where topic {SqlIn.Values(inputKeys)}") > 0;
        var events = hasEvents ? new QuoteReader(asOf, book.Settings).Latest(session, inputKeys) : [];
        _byName = events.Values.SelectMany(quotes => quotes)
            .Where(quote => quote.Kind == QuoteKind.Default).ToLookup(quote => quote.Key.Name, Names.Comparer);
    }

    /// <summary>Whether a default accounts for any move of a quote. One that spares some curves accounts for less.</summary>
    public static bool Explains(Quote creditEvent, Quote quote) =>
        EndsEveryCurve(creditEvent) || quote.Kind == QuoteKind.Recovery || quote.Kind == QuoteKind.CleanPrice;

    public bool AnyExplains(Quote quote) => DefaultsUpTo(quote).Any(creditEvent => Explains(creditEvent, quote));

    /// <summary>Returns the default that leaves a CDS quote no curve to be used in, or null if there is none.</summary>
    /// <remarks>After the look-back, a quote is the price of a new contract, which does not cover the default.</remarks>
    public Quote? DefaultEndingCurveOf(Quote quote)
    {
        if (_byName.Count > 0 && quote.Kind.Family == QuoteFamily.Cds)
        {
            foreach (var creditEvent in _byName[quote.Key.Name])
            {
                var daysSince = quote.Date.DayNumber - creditEvent.Date.DayNumber;
                if (daysSince is >= 0 and <= CreditEvent.LookBackDays && EndsEveryCurve(creditEvent))
                {
                    return creditEvent;
                }
            }
        }

        return null;
    }

    private static bool EndsEveryCurve(Quote creditEvent) => creditEvent.Key is { Tier: null, DocClause: null };

    private IEnumerable<Quote> DefaultsUpTo(Quote quote) =>
        _byName.Count == 0 ? [] : _byName[_book.IssuerOf(quote.Key)].Where(creditEvent => creditEvent.Date <= quote.Date);
}
