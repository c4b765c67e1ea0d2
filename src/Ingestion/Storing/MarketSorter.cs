using System.Runtime.InteropServices;
using RiskPipeline.Ingestion.Spooling;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>A quote of a batch while it waits to be sorted.</summary>
/// <param name="Market">The index of its market.</param>
/// <param name="Source">The index of its source in the batch.</param>
internal readonly record struct PackedArrival(int Market, int Position, int Source, PackedQuote Quote);

/// <summary>Some whole days of one market's quotes, in the order of their dates and then of their arrival.</summary>
/// <param name="ContinuesAfter">The last date of the market's previous segment, or null if this is its first.</param>
internal sealed record MarketSegment(InputKey Market, DateOnly? ContinuesAfter, List<PackedArrival> Quotes)
{
    public DateOnly From => Quotes[0].Quote.Date;

    public DateOnly To => Quotes[^1].Quote.Date;
}

/// <summary>Sorts a batch's quotes by market, date and arrival. It is an external merge sort, so the batch may be long.</summary>
internal sealed class MarketSorter
{
    // A quote's sort key holds its market, its day number and its index in the run, from the highest bits down.
    private const int IndexBits = 18;
    private const int DayBits = 22;
    private const int RunLength = 1 << IndexBits;

    // A chunk is what is compared with the store at one time.
    private const int MarketsPerChunk = 100;
    private const int QuotesPerChunk = 20_000;

    private readonly OrderedDictionary<InputKey, DateOnly> _lastDates = [];
    private readonly List<PackedArrival> _unsorted = [];
    private readonly SpillList<PackedArrival> _runs = new();

    /// <summary>Each market, with the last date of its quotes.</summary>
    public IReadOnlyDictionary<InputKey, DateOnly> LastDates => _lastDates;

    /// <summary>Adds the next quote in the order of arrival. None may be added once the quotes have been read.</summary>
    public void Add(InputKey market, int position, int source, PackedQuote quote)
    {
        if (!_lastDates.TryAdd(market, quote.Date, out var index) && _lastDates.GetAt(index).Value < quote.Date)
        {
            _lastDates.SetAt(index, quote.Date);
        }

        _unsorted.Add(new(index, position, source, quote));
        if (_unsorted.Count == RunLength)
        {
            EndRun();
        }
    }

    /// <summary>Returns the quotes of some markets in chunks. A chunk has at most one segment of each market.</summary>
    public IEnumerable<List<MarketSegment>> Chunks(Func<InputKey, bool> isWanted)
    {
        var wanted = _lastDates.Keys.Select(isWanted).ToArray();
        if (!wanted.Contains(true))
        {
            yield break;
        }

        List<MarketSegment> chunk = [];
        var count = 0;
        PackedArrival? previous = null;
        foreach (var next in Merged().Where(arrival => wanted[arrival.Market]).ReadAhead())
        {
            var isNewMarket = next.Market != previous?.Market;
            var isNewDay = isNewMarket || next.Quote.Date != previous?.Quote.Date;
            if ((isNewDay && count >= QuotesPerChunk) || (isNewMarket && chunk.Count == MarketsPerChunk))
            {
                yield return chunk;
                chunk = [];
                count = 0;
            }

            if (isNewMarket || chunk.Count == 0)
            {
                chunk.Add(new(_lastDates.GetAt(next.Market).Key, isNewMarket ? null : previous?.Quote.Date, []));
            }

            chunk[^1].Quotes.Add(next);
            count++;
            previous = next;
        }

        yield return chunk;
    }

    private static ulong SortKey(in PackedArrival arrival, int index) =>
        ((ulong)arrival.Market << (DayBits + IndexBits)) | ((ulong)arrival.Quote.Date.DayNumber << IndexBits) | (uint)index;

    private void EndRun()
    {
        var run = CollectionsMarshal.AsSpan(_unsorted);
        var keys = new ulong[run.Length];
        for (var index = 0; index < run.Length; index++)
        {
            keys[index] = SortKey(run[index], index);
        }

        Array.Sort(keys);
        foreach (var key in keys)
        {
            _runs.Add(run[(int)(key % RunLength)]);
        }

        _unsorted.Clear();
    }

    private IEnumerable<PackedArrival> Merged()
    {
        EndRun();

        // The index of a run breaks ties, since the quotes of an earlier run arrived earlier.
        var heads = new PriorityQueue<(IEnumerator<PackedArrival> Quotes, int Index), ulong>();
        for (var start = 0; start < _runs.Count; start += RunLength)
        {
            var quotes = _runs.Range(start, Math.Min(RunLength, _runs.Count - start)).GetEnumerator();
            quotes.MoveNext();
            heads.Enqueue((quotes, heads.Count), SortKey(quotes.Current, heads.Count));
        }

        while (heads.TryPeek(out var run, out _))
        {
            yield return run.Quotes.Current;
            if (run.Quotes.MoveNext())
            {
                heads.DequeueEnqueue(run, SortKey(run.Quotes.Current, run.Index));
            }
            else
            {
                heads.Dequeue();
            }
        }
    }
}
