using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Reporting.MarketRisk;

/// <summary>The stored daily moves of the quotes that a book reads.</summary>
internal sealed class MarketHistory
{
    private readonly Dictionary<InputKey, MarketFactor[]> _factors;
    private readonly Dictionary<QuoteKey, MarketFactor> _factorsByKey;

    /// <param name="reads">The input keys that the book reads. Those that are not of prices are ignored.</param>
    public MarketHistory(IEnumerable<InputKey> reads, PastSeriesReader reader, Evaluator market, ParallelOptions threads)
    {
        var keys = reads.Distinct().Where(key => IsOfQuotedPrices(key, market.Inputs))
            .OrderBy(key => key.ToString(), StringComparer.Ordinal).ToList();
        var series = threads.Map(keys, reader.Read);
        Days = MarketDay.Between(
            keys.Zip(series).Where(pair => NeedsHistory(pair.First, market.Inputs))
                .SelectMany(pair => pair.Second).SelectMany(past => past.Dates));
        var factors = threads.Map([.. keys.Zip(series)], pair => FactorsOf(pair.First, pair.Second, market.Inputs));
        _factors = keys.Zip(factors).ToDictionary();
        _factorsByKey = factors.SelectMany(all => all).ToDictionary(factor => factor.Quote.Key);
        foreach (var share in _factorsByKey.Values.Where(factor => factor.Quote.Kind == QuoteKind.SharePrice))
        {
            NoteSplits(share, reader);
        }
    }

    /// <summary>The days, oldest first. Everything else refers to a day by its index here.</summary>
    public IReadOnlyList<MarketDay> Days { get; }

    public IEnumerable<InputKey> InputKeys => _factors.Keys;

    /// <summary>The factors of an input key, one for each of its latest quotes.</summary>
    public IReadOnlyList<MarketFactor> Factors(InputKey inputKey) => _factors.GetValueOrDefault(inputKey, []);

    /// <summary>The factor of one of today's quotes.</summary>
    public MarketFactor FactorOf(Quote quote) => _factorsByKey[quote.Key];

    /// <summary>Today's market after the moves of one day.</summary>
    /// <param name="keepsCurveShapes">Whether all the tenors of each CDS curve move by the ratio of its five-year quote.</param>
    public HistoricalScenario ScenarioOf(int day, bool keepsCurveShapes = false)
    {
        Quote[] Moved(MarketFactor[] ofName) => keepsCurveShapes && ofName[0].Quote.Kind.Family == QuoteFamily.Cds
            ? Array.ConvertAll(ofName, factor => factor.MovedWithBenchmarkOn(day, ofName))
            : Array.ConvertAll(ofName, factor => factor.MovedOn(day));
        return new(_factors.Where(entry => Array.Exists(entry.Value, factor => factor.ChangeOn(day) != 0))
            .ToDictionary(entry => entry.Key, entry => Moved(entry.Value)));
    }

    private static bool IsOfQuotedPrices(InputKey inputKey, IInputs market) =>
        QuoteFamily.Of(inputKey) is (var family, QuoteHorizon.Latest) && !family.IsOfEvents
        && market.Read(new Query<Quote>(inputKey)).Count > 0;

    /// <summary>Recoveries and model parameters are seldom quoted anew, and the quotes of a defaulted name are over.</summary>
    private static bool NeedsHistory(InputKey inputKey, IInputs market)
    {
        var family = QuoteFamily.Of(inputKey)!.Value.Family;
        if (family == QuoteFamily.Recovery || family == QuoteFamily.RateModel)
        {
            return false;
        }

        // A default that names a tier or a clause leaves other curves alive, and one that is long past may have a successor.
        var lastQuoted = market.Read(new Query<Quote>(inputKey)).Max(quote => quote.Date);
        return !market.Read(QuoteFamily.CreditEvents.Latest(inputKey.Subject)).Any(report =>
            report.Kind == QuoteKind.Default && report.Key is { Tier: null, DocClause: null }
            && lastQuoted <= report.Date.AddDays(CreditEvent.LookBackDays));
    }

    private MarketFactor[] FactorsOf(InputKey inputKey, List<PastSeries> series, IInputs market)
    {
        var quotes = market.Read(new Query<Quote>(inputKey));
        var needsHistory = NeedsHistory(inputKey, market);
        var newest = quotes.Max(quote => quote.Date);
        return
        [
            .. from quote in quotes
               let level = PastSeries.LevelOf(quote, market)
               let canMove = level is not null && quote.Kind != QuoteKind.MeanReversion
               select new MarketFactor(quote, level ?? quote.Value, canMove ? series : [], Days)
               {
                   NeedsHistory = needsHistory && MarketDay.IsDaily(quote.Date, newest),
               },
        ];
    }

    /// <summary>Doubts each move of a share price that is as large as a split, unless the market cap moved with it.</summary>
    private void NoteSplits(MarketFactor share, PastSeriesReader reader)
    {
        var marketCaps = new Lazy<List<PastSeries>>(
            () => reader.Read(QuoteFamily.MarketCap.Latest(share.Quote.Key.Name).InputKey));
        foreach (var day in Enumerable.Range(0, Days.Count).Where(day => ShareSplit.IsAsLarge(1 + share.ReturnOn(day))))
        {
            var ratio = 1 + share.ReturnOn(day);
            bool Confirms(PastSeries caps) =>
                caps.LevelsOn(Days[day]) is var (from, to) && !ShareSplit.IsAsLarge(to / from / ratio);
            if (!marketCaps.Value.Exists(Confirms))
            {
                var reason = Invariant($"{share.Quote.Key} moved by a factor of {ratio:0.##} on {Days[day].To.ToIso()}, ")
                    + "as at a split: adjust the earlier prices, or confirm the move with the market_cap of both days";
                share.Doubts.Add((day, new(Status.Repaired, reason)));
            }
        }
    }
}
