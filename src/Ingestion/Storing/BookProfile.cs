using System.Runtime.CompilerServices;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>The indexes of a book that the checks of quotes need. They are built once for each state of the book.</summary>
internal sealed class BookProfile
{
    private static readonly ConditionalWeakTable<BookHistory, BookProfile> Cache = [];
    private static readonly string[] PricedTypes = ["bond", "coco", "bond_option"];

    private readonly ILookup<string, Trade> _byIdOrIsin;
    private readonly ILookup<string, Trade> _byName;
    private readonly HashSet<string> _entities;
    private readonly HashSet<string> _indices;

    private BookProfile(BookHistory book)
    {
        var trades = book.AllVersions.OfType<Trade>().ToList();
        _byIdOrIsin = trades.SelectMany(trade => trade.QuoteNames, (trade, name) => (trade, name))
            .ToLookup(pair => pair.name, pair => pair.trade, Names.Comparer);
        _byName = trades.ToLookup(trade => trade.Name, Names.Comparer);
        _entities = new(book.AllVersions.OfType<Entity>().Select(entity => entity.Name), Names.Comparer);
        _entities.UnionWith(trades.Where(trade => trade.Type == "cds").Select(trade => trade.Name));
        _indices = new(book.AllVersions.OfType<IndexMember>().Select(member => member.Index), Names.Comparer);
        _indices.UnionWith(trades.Where(trade => trade.IsOnPool).Select(trade => trade.Name));
        Settings = new(book.AllVersions.OfType<Setting>().GroupBy(setting => setting.Key, (_, versions) => versions.Last()));
    }

    /// <summary>The newest version of each setting.</summary>
    public BookSettings Settings { get; }

    public static BookProfile Of(BookHistory book) => Cache.GetValue(book, history => new(history));

    /// <summary>Returns the name whose default concerns a key: its own, or the issuer of a security.</summary>
    public string IssuerOf(QuoteKey key) =>
        key.Kind == QuoteKind.CleanPrice && _byIdOrIsin[key.Name].FirstOrDefault() is { } trade ? trade.Name : key.Name;

    /// <summary>Returns the input key of the credit events that concern a key.</summary>
    public InputKey CreditEventsOf(QuoteKey key) => QuoteFamily.CreditEvents.Latest(IssuerOf(key)).InputKey;

    public IEnumerable<string> SecuritiesOf(string issuer) =>
        _byName[issuer].Where(trade => PricedTypes.Contains(trade.Type)).SelectMany(trade => trade.QuoteNames);

    /// <summary>Returns why no figure can depend on a quote, or null if one can.</summary>
    public string? WhyUnused(Quote quote)
    {
        var kind = quote.Kind;
        var name = quote.Key.Name;
        if (quote.Key.Tenor?.Date <= quote.Date)
        {
            return "has matured";
        }

        if (kind == QuoteKind.CleanPrice || kind == QuoteKind.Converted)
        {
            var types = _byIdOrIsin[name].Select(trade => trade.Type).ToList();
            if (types.Count == 0)
            {
                return _byIdOrIsin.Count > 0 ? "names no trade's id or ISIN" : null;
            }

            var isRead = types.Exists(type => kind == QuoteKind.CleanPrice ? PricedTypes.Contains(type) : type == "coco");
            return isRead ? null : $"is not read for a trade of the type {types[0]}";
        }

        if (_entities.Contains(name))
        {
            var isOfIndex = kind.Family == QuoteFamily.Index || kind.Family == QuoteFamily.Tranches;
            return isOfIndex && !_indices.Contains(name) ? "names an entity, not an index" : null;
        }

        var isOfEntity = kind.Family == QuoteFamily.Cds || kind.Family == QuoteFamily.Recovery || kind == QuoteKind.SharePrice;
        return isOfEntity && _byIdOrIsin.Contains(name) && !_byName.Contains(name) ? "names a trade, not an entity" : null;
    }
}
