using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>Finds the quotes that count at an as-of point.</summary>
/// <param name="book">The book whose overrides are laid over the quotes, or null to read the market alone.</param>
public sealed class QuoteReader(AsOf asOf, BookSettings settings, BookHistory? book = null)
{
    /// <summary>How far back a history reaches.</summary>
    public const int HistoryYears = 10;

    private readonly SeriesReader _series = new(asOf.Sequence, settings);
    private readonly OverriddenQuotes _overrides = OverriddenQuotes.Of(book ?? BookHistory.Empty);

    /// <summary>The quote that counts for each key. A close leaves out those that are timed after the closing time.</summary>
    /// <param name="inputKeys">The input keys to read, or null for all.</param>
    public Dictionary<InputKey, Quote[]> Latest(SqlSession session, IEnumerable<InputKey>? inputKeys = null) =>
        Last(session, inputKeys, asOf.Date, asOf.IsClose ? settings.Close?.UtcTimeOn(asOf.Date) : null);

    /// <summary>The quote that counted for each key at the end of the day before.</summary>
    /// <param name="inputKeys">The input keys to read, or null for all.</param>
    public Dictionary<InputKey, Quote[]> Earlier(SqlSession session, IEnumerable<InputKey>? inputKeys = null) =>
        Last(session, inputKeys, asOf.Date.AddDays(-1), cutoff: null);

    /// <summary>One quote for each key and earlier date, oldest first.</summary>
    public Quote[] History(SqlSession session, InputKey inputKey)
    {
        var from = asOf.Date.AddYears(-HistoryYears);
        var to = asOf.Date.AddDays(-1);
        var market = _series.LastOfEachDate(session, [inputKey], from, to)
            .GroupBy(row => (row.Quote.Date, row.Identity))
            .OrderBy(day => day.Key.Date).ThenBy(day => day.Key.Identity, StringComparer.Ordinal)
            .Select(Winner);
        return _overrides.History(inputKey, [.. market], from, to, settings);
    }

    private Dictionary<InputKey, Quote[]> Last(
        SqlSession session, IEnumerable<InputKey>? inputKeys, DateOnly date, TimeSpan? cutoff)
    {
        var quotes = ByInputKey(_series.Last(session, inputKeys, date, cutoff));
        foreach (var inputKey in inputKeys is null ? _overrides.InputKeys : _overrides.InputKeys.Intersect(inputKeys))
        {
            if (_overrides.Latest(inputKey, quotes.GetValueOrDefault(inputKey, []), date, settings) is [_, ..] overridden)
            {
                quotes[inputKey] = overridden;
            }
        }

        return quotes;
    }

    private Dictionary<InputKey, Quote[]> ByInputKey(List<StoredQuote> rows) => rows
        .GroupBy(row => row.Identity).OrderBy(key => key.Key, StringComparer.Ordinal).Select(Winner)
        .GroupBy(quote => quote.Key.InputKey)
        .ToDictionary(quotes => quotes.Key, quotes => quotes.ToArray());

    private Quote Winner(IEnumerable<StoredQuote> rows)
    {
        var rivals = rows.Select(row => row.ConfirmedOn <= asOf.Date ? row.Quote with { FlagReason = null } : row.Quote).ToList();
        var winner = rivals.Newest()!;
        if (winner.UtcTime is not null || rivals.Count == 1)
        {
            return winner;
        }

        // It may yet compete with the quotes of another key, such as the same FX rate the other way round.
        var replacedTime = rivals
            .Where(rival => rival.Date == winner.Date && rival.Precedence.Source == winner.Precedence.Source)
            .Max(rival => rival.UtcTime);
        return winner with { Precedence = winner.Precedence with { ReplacedTime = replacedTime } };
    }
}
