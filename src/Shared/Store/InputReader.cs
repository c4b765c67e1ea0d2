using System.Collections.Concurrent;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>
/// Reads the stored inputs at one as-of point. Inputs are only ever added, so a read gives the same answer however late it is
/// made.
/// </summary>
public sealed class InputReader : IInputReader
{
    private readonly Database _database;
    private readonly BookReader _books;
    private readonly BookHistory _history;
    private readonly IReadOnlyDictionary<InputKey, BookRow[]> _book;
    private readonly QuoteReader _quotes;
    private readonly Dictionary<InputKey, Quote[]> _latest;
    private readonly Dictionary<InputKey, Quote[]> _earlier;
    private readonly ConcurrentDictionary<InputKey, IReadOnlyList<object>> _cache = new();

    private InputReader(
        Database database,
        BookReader books,
        SqlSession session,
        AsOf asOf,
        (InputReader Reader, IReadOnlySet<InputKey> Changed)? previous)
    {
        _database = database;
        _books = books;
        AsOf = asOf;
        _history = books.At(session, asOf.Sequence);
        _book = previous?.Reader._history == _history ? previous.Value.Reader._book : _history.On(asOf.Date);
        Settings = new(_book.GetValueOrDefault(Setting.All.InputKey, []).Cast<Setting>());
        _quotes = new(asOf, Settings, _history);

        // With a previous reader, only the input keys that have changed since are read from the store.
        Dictionary<InputKey, Quote[]> Load(
            QuoteHorizon horizon,
            Func<SqlSession, IEnumerable<InputKey>?, Dictionary<InputKey, Quote[]>> read,
            Dictionary<InputKey, Quote[]>? previousQuotes)
        {
            if (previousQuotes is null)
            {
                return read(session, null);
            }

            var changed = previous!.Value.Changed.Where(key => QuoteFamily.Of(key)?.Horizon == horizon).Select(StorageKey)
                .ToHashSet();
            return changed.Count == 0
                ? previousQuotes
                : previousQuotes.Where(entry => !changed.Contains(entry.Key)).Concat(read(session, changed)).ToDictionary();
        }

        _latest = Load(QuoteHorizon.Latest, _quotes.Latest, previous?.Reader._latest);
        _earlier = Load(QuoteHorizon.Earlier, _quotes.Earlier, previous?.Reader._earlier);
    }

    public AsOf AsOf { get; }

    public BookSettings Settings { get; }

    /// <summary>Every version of the book's rows that had arrived by the as-of point.</summary>
    public BookHistory Book => _history;

    public bool HasQuotes => _latest.Count > 0;

    /// <summary>Every row of the book that is in effect on the date.</summary>
    public IEnumerable<BookRow> Rows =>
        _book.Values.SelectMany(rows => rows).Distinct<BookRow>(ReferenceEqualityComparer.Instance);

    /// <summary>The quote that counts for each key.</summary>
    public IEnumerable<Quote> Quotes => _latest.Values.SelectMany(quotes => quotes);

    public static InputReader Open(Database database, BookReader books, AsOf asOf) =>
        database.Read(session => new InputReader(database, books, session, asOf, previous: null));

    /// <summary>The same date at a later sequence number. Only the input keys that have changed are read again.</summary>
    public InputReader Advance(long sequence, IReadOnlySet<InputKey> changed)
    {
        // The settings decide which quotes count, so after a change to them everything is read again.
        var settingsChanged = changed.Contains(Setting.All.InputKey);
        var later = AsOf with { Sequence = sequence };
        return _database.Read(
            session => new InputReader(_database, _books, session, later, previous: settingsChanged ? null : (this, changed)));
    }

    public IReadOnlyList<object> Read(InputKey inputKey) => _cache.GetOrAdd(inputKey, Find);

    /// <summary>
    /// Whether a step would read the same under an input key from both readers. A quote that is only sent again changes nothing.
    /// </summary>
    public bool Agrees(InputReader other, InputKey inputKey)
    {
        if (QuoteFamily.Of(inputKey) is null or (_, QuoteHorizon.QuotedNames))
        {
            return Read(inputKey).SequenceEqual(other.Read(inputKey));
        }

        // Which of two rival keys counts can change although each reads as it did.
        IEnumerable<(Quote, bool)> Content(InputReader reader)
        {
            var quotes = QuoteChoice.RivalInputKeys(inputKey).SelectMany(reader.Read).Cast<Quote>().ToList();
            var winners = quotes.GroupBy(quote => (quote.Date, quote.Kind, quote.Key.Tenor, quote.Key.DetachPct))
                .Select(rivals => rivals.Newest()!);
            return quotes.Concat(winners)
                .Select(quote => (quote with { Precedence = default, FlagReason = null }, quote.FlagReason is null));
        }

        return Content(this).SequenceEqual(Content(other));
    }

    /// <summary>The key under which a family's quotes are stored, whatever the horizon.</summary>
    private static InputKey StorageKey(InputKey key) => QuoteFamily.Of(key)!.Value.Family.Latest(key.Subject).InputKey;

    private bool HasMarketOfTheDay()
    {
        var held = HeldNames.Of(_history);
        return _latest.Any(entry => Array.Exists(entry.Value, quote => quote.Date == AsOf.Date) && held.Contains(entry.Key));
    }

    private IReadOnlyList<object> Find(InputKey inputKey) => QuoteFamily.Of(inputKey) switch
    {
        null when inputKey == HeldNames.MarketOfTheDay.InputKey => HasMarketOfTheDay() ? [inputKey.Kind] : Array.Empty<string>(),
        null => _book.GetValueOrDefault(inputKey, []),
        (_, QuoteHorizon.Latest) => _latest.GetValueOrDefault(inputKey, []),
        (_, QuoteHorizon.Earlier) => _earlier.GetValueOrDefault(StorageKey(inputKey), []),
        (_, QuoteHorizon.History) => _database.Read(session => _quotes.History(session, StorageKey(inputKey))),
        var (family, _) => _latest.Where(entry => entry.Value[0].Kind.Family == family).Select(entry => entry.Key.Subject)
            .Order(StringComparer.Ordinal).ToArray(),
    };
}
