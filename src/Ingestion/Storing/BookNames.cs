using System.Collections.Concurrent;
using RiskPipeline.Ingestion.Spooling;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>The names that a book knows. It replaces vendors' codes with them, and suggests them for misspelt names.</summary>
internal sealed class BookNames
{
    private const int MaximumSuggestions = 10;

    // Each search goes through the whole book, and a vendor's file has thousands of names that are simply not ours.
    private const int MaximumSearches = 500;
    private const int MaximumCacheSize = 100_000;

    private static readonly string[] NamingColumns = ["name", "index", "id", "isin", "counterparty", "proxy_name"];

    private readonly BookHistory _book;
    private readonly Dictionary<string, string> _entityByAlias = new(Names.Comparer);
    private readonly HashSet<string> _known;
    private readonly ILookup<string, IndexMember> _indices;
    private readonly ConcurrentDictionary<string, string?> _closestMatches = new(Names.Comparer);

    private BookNames(BookHistory book)
    {
        _book = book;
        var entities = book.AllVersions.OfType<Entity>().ToList();
        var entityNames = entities.Select(entity => entity.Name).ToHashSet(Names.Comparer);
        foreach (var entity in entities)
        {
            foreach (var alias in entity.Aliases.Select(CollapseSpaces))
            {
                var owner = entityNames.Contains(alias) ? alias : _entityByAlias.GetValueOrDefault(alias, entity.Name);
                if (!Names.Match(owner, entity.Name))
                {
                    throw new RefusedException($"the alias {alias} would stand for both {owner} and {entity.Name}; remove one");
                }

                _entityByAlias[alias] = entity.Name;
            }
        }

        _known = new(
            from row in book.AllVersions
            where row is not (OverrideRow or Tolerance)
            let cells = row.Cells.ToDictionary()
            from column in NamingColumns.Where(cells.ContainsKey)
            select ResolveAlias(cells[column]),
            Names.Comparer);
        _indices = book.AllVersions.OfType<IndexMember>().ToLookup(member => ResolveAlias(member.Index), Names.Comparer);
    }

    public static BookNames None => new(BookHistory.Empty);

    /// <summary>Returns the names of a book with the submissions added, or this object if the book is unchanged.</summary>
    public BookNames Of(BookHistory book, IEnumerable<Submission> submissions)
    {
        book = submissions.SelectMany(submission => submission.Rows).Aggregate(book, (history, row) => history.With(row.Value));
        return book == _book ? this : new(book);
    }

    /// <summary>Whether a quote is of something that the book could name, and does not.</summary>
    private bool IsUnknown(QuoteKey key) =>
        key.Kind.Family is { IsOfCurrency: false, IsOfPair: false } family
        && family != QuoteFamily.Fixings
        && family != QuoteFamily.Swaptions
        && !_known.Contains(key.Name);

    /// <summary>Replaces the vendors' codes in some submissions with the book's names, and warns of likely typos.</summary>
    public List<Submission> Apply(IEnumerable<Submission> submissions)
    {
        var spool = new QuoteSpool();
        return [.. submissions.Select(submission => Apply(submission, spool))];
    }

    /// <param name="spool">Where its quotes are kept if any is renamed.</param>
    private Submission Apply(Submission submission, QuoteSpool spool)
    {
        var changes = new SortedSet<string>(StringComparer.Ordinal);
        var warnings = new List<string>();
        var keys = new Dictionary<QuoteKey, QuoteKey>(ReferenceEqualityComparer.Instance);
        var unknownNames = new OrderedDictionary<string, int>(Names.Comparer);
        string Renamed(string code)
        {
            var name = ResolveAlias(code);
            if (!_known.Contains(name) && submission.AlternativeCodes.TryGetValue(code, out var alternative)
                && _known.Contains(ResolveAlias(alternative)))
            {
                name = ResolveAlias(alternative);
            }

            if (name != code)
            {
                changes.Add($"{code}={name}");
            }

            return name;
        }

        foreach (var (line, quote) in submission.Quotes.Where(row => !keys.ContainsKey(row.Value.Key)))
        {
            var key = quote.Key with { Name = Renamed(quote.Key.Name) };
            if (submission.QuotesIndicesAsNames)
            {
                key = AsIndexQuote(key, changes, warnings);
            }

            keys[quote.Key] = key;
            if (unknownNames.Count < MaximumSearches && IsUnknown(key))
            {
                unknownNames.TryAdd(key.Name, line);
            }
        }

        var rows = submission.Rows.Select(row => row with { Value = WithNames(row.Value, Renamed) }).ToList();
        var suggestions =
            from unknown in unknownNames
            let suggestion = ClosestMatch(unknown.Key)
            where suggestion is not null
            select $"line {unknown.Value}: no entity or trade knows {unknown.Key}; did you mean {suggestion}?";
        warnings.AddRange(suggestions.Take(MaximumSuggestions));
        var warned = submission with { Warnings = [.. submission.Warnings, .. warnings.Distinct()] };
        if (changes.Count == 0)
        {
            return warned;
        }

        return warned with
        {
            // A file is stored again once an alias changes what it means, but a sender's retry never is.
            Digest = submission.File is null
                ? submission.Digest
                : Submission.DigestOf([], submission.Digest + string.Concat(changes)),
            Quotes = spool.Append(
                submission.Quotes.Select(row => row with { Value = row.Value with { Key = keys[row.Value.Key] } })),
            Rows = rows,
        };
    }

    private static string CollapseSpaces(string code) =>
        string.Join(' ', code.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static BookRow WithNames(BookRow row, Func<string, string> rename) => row switch
    {
        IndexMember member => new IndexMember(
            row.Cells.With(IndexMember.IndexColumn.Name, rename(member.Index))
                .With(IndexMember.NameColumn.Name, rename(member.Name))),
        QuoteOverride quote => new QuoteOverride(row.Cells.With(QuoteKeyColumns.Name.Name, rename(quote.QuoteKey.Name))),
        _ => row,
    };

    private string ResolveAlias(string code) => _entityByAlias.GetValueOrDefault(CollapseSpaces(code), code);

    private string? ClosestMatch(string name)
    {
        if (_closestMatches.Count > MaximumCacheSize)
        {
            _closestMatches.Clear();
        }

        return _closestMatches.GetOrAdd(name, Names.ClosestMatch, _known);
    }

    private QuoteKey AsIndexQuote(QuoteKey key, SortedSet<string> changes, List<string> warnings)
    {
        if ((key.Kind != QuoteKind.CdsSpread && key.Kind != QuoteKind.CdsQuotedSpread) || !_indices.Contains(key.Name))
        {
            return key;
        }

        if (!_indices[key.Name].Any(member => member.FiveYearMaturity is not null))
        {
            warnings.Add($"{key.Name} is an index without a maturity_5y, so its spreads make a curve of their own and do not "
                + "mark its trades; import its weights with --maturity-5y DATE, and this file again");
            return key;
        }

        changes.Add($"{key.Name} is an index");
        return key with { Kind = QuoteKind.IndexSpread, Tier = null, DocClause = null };
    }
}
