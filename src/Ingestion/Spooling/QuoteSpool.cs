using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Spooling;

/// <summary>Holds a command's quotes until they are stored. Its memory does not grow with their number.</summary>
internal sealed class QuoteSpool
{
    private readonly QuotePacker _packer = new();
    private readonly SpillList<PackedQuote> _quotes = new();

    /// <summary>Enumerates some quotes once, and returns a collection that reads them back from the spool.</summary>
    public IReadOnlyCollection<Numbered<Quote>> Append(IEnumerable<Numbered<Quote>> quotes)
    {
        var start = _quotes.Count;
        foreach (var (line, quote) in quotes)
        {
            _quotes.Add(_packer.Pack(line, quote));
        }

        var count = _quotes.Count - start;
        return new LazyCollection<Numbered<Quote>>(_quotes.Range(start, count).Select(_packer.Unpack), count);
    }
}
