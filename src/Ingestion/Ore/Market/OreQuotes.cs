using System.IO.Enumeration;
using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>The lines of a master file's market data and fixings, from which its configuration chooses the quotes.</summary>
internal sealed class OreQuotes
{
    private readonly Dictionary<OreLine, OreDocument> _documents = new(ReferenceEqualityComparer.Instance);
    private readonly ILookup<string, OreLine> _today;
    private readonly ILookup<string, OreLine> _fixings;
    private readonly HashSet<(string Identity, DateOnly Date)> _added = [];

    public OreQuotes(OreFiles files, DateOnly asOf)
    {
        AsOf = asOf;
        foreach (var (document, line) in files.Lines)
        {
            _documents[line] = document;
        }

        var lines = files.Lines.ConvertAll(entry => entry.Line);
        var impliesTodaysFixings = files.Master!.Setup("implyTodaysFixings")?.AsFlag() == true;
        _today = lines.Where(line => line.Date == asOf && line.Key.Contains('/')).ToLookup(line => line.Key);
        var lastFixingDate = impliesTodaysFixings ? asOf.AddDays(-1) : asOf;
        _fixings = lines.Where(line => !line.Key.Contains('/') && line.Date <= lastFixingDate)
            .ToLookup(line => $"{OreIndex.Parse(line.Key)?.ToString() ?? line.Key}", Names.Comparer);
    }

    public DateOnly AsOf { get; }

    public bool IsEmpty => _today.Count == 0;

    /// <summary>The line of a key. As in ORE, the first counts if there are several.</summary>
    public OreLine? Find(string? key)
    {
        var lines = _today[key ?? ""].ToList();
        if (lines.Find(line => line.Value != lines[0].Value) is { } other)
        {
            ContextOf(other).CountInWarning("quotes given twice, of which the first counts", other.Number, "with another value");
        }

        return lines.FirstOrDefault();
    }

    /// <summary>The lines whose keys match a pattern, in which * stands for any text.</summary>
    public IEnumerable<OreLine> Matching(string pattern)
    {
        var prefix = pattern.Split('*')[0];
        return
            from lines in _today
            where lines.Key.StartsWith(prefix, StringComparison.Ordinal)
            where FileSystemName.MatchesSimpleExpression(pattern, lines.Key, ignoreCase: false)
            select Find(lines.Key)!;
    }

    /// <summary>The lines that a <c>Quotes</c> element lists. One that is missing, and not optional, is a problem.</summary>
    public List<OreLine> Listed(OreNode owner, List<string> problems)
    {
        List<OreLine> lines = [];
        foreach (var quote in owner.Children("Quotes/Quote"))
        {
            if (quote.Value.Contains('*'))
            {
                lines.AddRange(Matching(quote.Value));
            }
            else if (Find(quote.Value) is { } line)
            {
                lines.Add(line);
            }
            else if (OreTerms.Flag(quote.Attribute("optional") ?? "") != true)
            {
                problems.Add($"the market has no {quote.Value}");
            }
        }

        return lines;
    }

    /// <summary>The past values of an index, and today's unless the master file has that implied.</summary>
    public IEnumerable<OreLine> Fixings(string index) => _fixings[index];

    /// <summary>Stores a line as one of our quotes, or warns of why it is not used. Returns whether it is used.</summary>
    public bool Add(OreLine line, OreTranslation translation)
    {
        var quote = translation.Key is null ? null : translation.QuoteOf(line);
        if (quote is null || !double.IsFinite(quote.Value))
        {
            ContextOf(line).Skip(line.Number, translation.Unused ?? "whose value is out of range");
            return false;
        }

        Add(_documents[line], line.Number, quote);
        return true;
    }

    /// <summary>Stores a quote of today that comes from a file of configuration.</summary>
    public void Add(OreNode source, QuoteKey key, double value) => Add(source.Document, source.Line, new(key, AsOf, value));

    public ReadContext ContextOf(OreLine line) => _documents[line].Context;

    private void Add(OreDocument document, int line, Quote quote)
    {
        var key = quote.Key with
        {
            Floating = quote.Key.Floating is { } floating ? RateName.QuoteColumn.Canonical(floating) : null,
        };
        if (QuoteTable.Name.Canonical(key.Name) is not null && _added.Add((key.Identity(), quote.Date)))
        {
            document.Quotes.Add(new(line, new(key, quote.Date, quote.Value) { Source = OreDocument.Origin }));
        }
    }
}
