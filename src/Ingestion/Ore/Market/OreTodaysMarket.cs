using RiskPipeline.Ingestion.Ore.Trades;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>Translates the parts of a master file's market that its book needs, each once.</summary>
internal sealed class OreTodaysMarket
{
    private readonly OreConfiguration _configuration;
    private readonly OreVolatilities _volatilities;
    private readonly OreCreditCurves _credit;
    private readonly Dictionary<MarketNeed, List<string>> _problems = [];

    public OreTodaysMarket(
        OreFiles files, OreConfiguration configuration, OreConventions conventions, OreCalendars calendars, OreEntities entities)
    {
        _configuration = configuration;
        Quotes = new(files, files.Master!.AsOf);
        Curves = new(configuration, Quotes, conventions, calendars);
        FxRates = new(configuration, Quotes);
        Shares = new(configuration, Quotes, Curves.Roles, entities);
        Funding = new(configuration, Quotes, Curves, new(configuration, Curves.Roles, calendars, Quotes.AsOf));
        _volatilities = new(configuration, Quotes);
        _credit = new(configuration, Quotes, Curves, entities);
    }

    public OreQuotes Quotes { get; }

    public OreYieldCurves Curves { get; }

    public OreFxRates FxRates { get; }

    public OreShares Shares { get; }

    public OreFunding Funding { get; }

    /// <summary>The mean reversion at which ORE values Bermudan swaptions, or null if its pricing engines give none.</summary>
    public OreNode? BermudanReversion => _configuration.EngineParameter("BermudanSwaption", "Reversion");

    /// <summary>Takes the quotes of a need, and returns what could not be honoured.</summary>
    public List<string> Supply(MarketNeed need)
    {
        if (!_problems.TryGetValue(need, out var problems))
        {
            try
            {
                problems = Take(need);
            }
            catch (UntranslatableException problem)
            {
                problems = [problem.Message];
            }

            _problems[need] = problems;
        }

        return problems;
    }

    /// <summary>Takes the volatilities on which a netting set simulates a currency against the base currency.</summary>
    public void SupplySimulation(string currency, string baseCurrency)
    {
        // A netting set says itself what it lacks, and it is fitted at the money, so no problem needs passing on.
        Supply(new MarketNeed.SwaptionVolatilities(currency, Index: null, IsBermudan: false));
        if (currency != baseCurrency)
        {
            Supply(new MarketNeed.FxVolatilities(currency, baseCurrency));
        }
    }

    private List<string> Take(MarketNeed need)
    {
        switch (need)
        {
            case MarketNeed.Exchange(var first, var second):
                FxRates.Traded(new(first, second));
                return [.. Curves.Discounting(first), .. Curves.Discounting(second)];
            case MarketNeed.FxFixings(var index):
                FxRates.Fixings(index);
                return [];
            case MarketNeed.SwaptionVolatilities(var currency, var index, _):
                // The volatilities are those of swaps on the usual rate.
                var usual = Curves.Roles.Usual(currency, isOvernight: false);
                Curves.Take(Curves.Roles.CurveOf(usual));
                return _volatilities.Swaptions(currency, index ?? usual);
            default:
                return TakeQuotes(need);
        }
    }

    private List<string> TakeQuotes(MarketNeed need) => need switch
    {
        MarketNeed.Discounting(var currency) => Curves.Discounting(currency),
        MarketNeed.Projection(var index) => Curves.Projection(index),
        MarketNeed.FxVolatilities(var first, var second) => _volatilities.Fx(first, second),
        MarketNeed.CapVolatilities(var index) => _volatilities.Caps(index),
        MarketNeed.Credit(var curveId) => _credit.Curve(curveId),
        MarketNeed.CdsVolatilities options => _credit.Volatilities(options),
        MarketNeed.IndexSpreads index => _credit.IndexSpreads(index),
        MarketNeed.BaseCorrelations tranche => _credit.BaseCorrelations(tranche),
        MarketNeed.Security security => _credit.Security(security),
        MarketNeed.Share share => Shares.Share(share),
        MarketNeed.ShareVolatilities(var name) => Shares.Volatilities(name),
        _ => throw new ArgumentOutOfRangeException(nameof(need)),
    };
}
