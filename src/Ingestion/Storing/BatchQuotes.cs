using System.Runtime.InteropServices;
using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Spooling;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>The usable quotes that a batch has of one series.</summary>
internal sealed class IncomingSeries(Arrival first)
{
    public Arrival First => first;

    public DateOnly From { get; set; } = first.Quote.Date;

    public DateOnly To { get; set; } = first.Quote.Date;

    /// <summary>The id of the series in the store, once that has been looked up.</summary>
    public long Id { get; set; }
}

/// <summary>
/// The quotes of a batch. They are streamed, in their order of arrival or by market. Only a summary of each series is held, and
/// the few quotes that act on others.
/// </summary>
internal sealed class BatchQuotes
{
    private readonly (BatchSource Source, IEnumerable<Numbered<Quote>> Quotes)[] _sources;
    private readonly QuoteChecks _checks;
    private readonly KeyTextCache _keys = new();
    private readonly QuotePacker _packer = new();
    private readonly Dictionary<SeriesKey, IncomingSeries> _series = [];

    public BatchQuotes(IEnumerable<BatchSource> sources, QuoteChecks checks)
    {
        _sources = [.. sources.Select(source => (source, source.Quotes.AsEnumerable()))];
        _checks = checks;
        for (var index = 0; index < _sources.Length; index++)
        {
            var (source, quotes) = _sources[index];
            foreach (var (line, quote) in quotes)
            {
                var arrival = ArrivalOf(++Count, source, line, quote);
                ByMarket.Add(arrival.Key.Market, arrival.Position, index, _packer.Pack(line, quote));
                Summarise(arrival);
            }
        }
    }

    public int Count { get; }

    public bool HasRejected { get; private set; }

    /// <summary>The withdrawals, the confirmed quotes and the defaults, in their order of arrival.</summary>
    public List<Arrival> Events { get; } = [];

    public IEnumerable<Arrival> Withdrawals => Events.Where(arrival => arrival.Quote.IsWithdrawal);

    /// <summary>The dates of the usable quotes.</summary>
    public HashSet<DateOnly> Dates { get; } = [];

    public IReadOnlyCollection<IncomingSeries> Series => _series.Values;

    public MarketSorter ByMarket { get; } = new();

    /// <summary>Returns the series of a usable quote.</summary>
    public IncomingSeries SeriesOf(Arrival arrival)
    {
        var quote = arrival.Quote;
        var key = new SeriesKey(arrival.Key, quote.Source, quote.UtcTime is not null, quote.UtcDayShift);
        return CollectionsMarshal.GetValueRefOrAddDefault(_series, key, out _) ??= new(arrival);
    }

    public IEnumerable<Arrival> InOrder()
    {
        var position = 0;
        foreach (var (source, quotes) in _sources)
        {
            foreach (var (line, quote) in quotes)
            {
                yield return ArrivalOf(++position, source, line, quote);
            }
        }
    }

    /// <summary>Returns a segment's quotes, one date at a time.</summary>
    public IEnumerable<List<Arrival>> Days(MarketSegment segment)
    {
        List<Arrival> day = [];
        foreach (var packed in segment.Quotes)
        {
            if (day.Count > 0 && day[0].Quote.Date != packed.Quote.Date)
            {
                yield return day;
                day = new(day.Count);
            }

            var (line, quote) = _packer.Unpack(packed.Quote);
            day.Add(ArrivalOf(packed.Position, _sources[packed.Source].Source, line, quote));
        }

        yield return day;
    }

    private Arrival ArrivalOf(int position, BatchSource source, int line, Quote quote) =>
        new(position, source, line, quote, _keys[quote.Key], _checks.RejectionReason(quote));

    private void Summarise(Arrival arrival)
    {
        var quote = arrival.Quote;
        HasRejected |= arrival.RejectionReason is not null;
        if (quote.IsWithdrawal || quote.IsConfirmed || quote.Kind == QuoteKind.Default)
        {
            Events.Add(arrival);
        }

        if (arrival.IsUsable)
        {
            var series = SeriesOf(arrival);
            series.From = quote.Date < series.From ? quote.Date : series.From;
            series.To = quote.Date > series.To ? quote.Date : series.To;
            Dates.Add(quote.Date);
        }
    }

    private readonly record struct SeriesKey(KeyTexts Key, string? Source, bool IsTimed, int UtcDayShift);
}
