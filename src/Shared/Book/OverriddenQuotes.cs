using System.Runtime.CompilerServices;

namespace RiskPipeline.Shared.Book;

/// <summary>Lays a book's overrides over the quotes of the market.</summary>
public sealed class OverriddenQuotes
{
    private static readonly ConditionalWeakTable<BookHistory, OverriddenQuotes> Cache = [];

    // Each array holds the versions of one quote key, oldest first.
    private readonly ILookup<InputKey, QuoteOverride[]> _versions;

    private OverriddenQuotes(BookHistory book) => _versions = book.AllVersions.OfType<QuoteOverride>()
        .GroupBy(row => row.Key, (_, versions) => versions.ToArray()).ToLookup(versions => versions[0].QuoteKey.InputKey);

    /// <summary>The input keys that have an override on any date.</summary>
    public IEnumerable<InputKey> InputKeys => _versions.Select(versions => versions.Key);

    public static OverriddenQuotes Of(BookHistory book) => Cache.GetValue(book, history => new(history));

    /// <summary>The quotes of an input key that count on a date. An override that may have been forgotten is flagged.</summary>
    /// <param name="market">The quotes that would count without overrides.</param>
    public Quote[] Latest(InputKey inputKey, Quote[] market, DateOnly date, BookSettings settings) =>
    [
        .. from quote in Apply(inputKey, market, date, settings)
           select quote.Override?.IsStaleOn(date, settings) == true
               ? quote with { FlagReason = quote.Override.StaleReason }
               : quote,
    ];

    /// <summary>The history of an input key, with the overrides that stood on each of its dates.</summary>
    /// <param name="market">The history without overrides, oldest first.</param>
    public Quote[] History(InputKey inputKey, Quote[] market, DateOnly from, DateOnly to, BookSettings settings)
    {
        if (!_versions.Contains(inputKey))
        {
            return market;
        }

        var byDate = market.ToLookup(quote => quote.Date);
        var overrideDates = _versions[inputKey].SelectMany(versions => versions, (_, row) => row.Date)
            .Where(date => date >= from && date <= to);
        return
        [
            .. byDate.Select(day => day.Key).Union(overrideDates).Order()
                .SelectMany(date => Apply(inputKey, [.. byDate[date]], date, settings).Where(quote => quote.Date == date)),
        ];
    }

    private static Quote? InForce(QuoteOverride[] versions, Quote[] market, DateOnly date, BookSettings settings)
    {
        var family = versions[0].QuoteKey.Kind.Family;
        if (family.IsOfEvents)
        {
            // The fixing or the report of a later date is another event, which the override says nothing about.
            var correction = Array.FindLast(versions, row => row.Date <= date && !row.IsWithdrawn);
            var isLatest = !market.Any(quote => quote.Date > correction?.Date && quote.Key.Identity() == correction.Key);
            return isLatest ? correction?.AsQuote(correction.Date, settings) : null;
        }

        if (Array.FindLast(versions, row => row.Date <= date) is not { } standing || !standing.ExistsOn(date))
        {
            return null;
        }

        // The newest date wins, so an override takes that of its newest rival. A pair also competes with its inverse.
        var newest = family.IsOfPair ? date : market.Select(quote => quote.Date).Append(standing.Date).Max();
        return standing.AsQuote(newest, settings);
    }

    private Quote[] Apply(InputKey inputKey, Quote[] market, DateOnly date, BookSettings settings) =>
    [
        .. _versions[inputKey].Select(versions => InForce(versions, market, date, settings)).OfType<Quote>()
            .UnionBy(market, quote => quote.Key.Identity()).OrderBy(quote => quote.Key.Identity(), StringComparer.Ordinal),
    ];
}
