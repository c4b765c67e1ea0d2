using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Costs;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty;
using RiskPipeline.Valuation.Counterparty.Costs;
using RiskPipeline.Valuation.Counterparty.Market;

namespace RiskPipeline.Valuation.Risk;

/// <summary>
/// Builds a netting set's input to the exposure engine on shifted markets, and redoes only what a shift touches.
/// </summary>
internal sealed class BumpedNettingSet
{
    private readonly NettingSetValuer _valuer;
    private readonly NettingSetModel _model;
    private readonly NettingSetCase _set;
    private readonly NettingSetCase _whole;
    private readonly IReadOnlySet<InputKey> _marketReads;
    private readonly IReadOnlySet<InputKey> _costReads;

    // For each trade, these are the inputs that its part of the case depends on.
    private readonly List<IReadOnlySet<InputKey>> _tradeReads;
    private readonly Dictionary<string, IReadOnlySet<InputKey>> _curveReads;
    private readonly HashSet<InputKey> _allReads;

    public BumpedNettingSet(NettingSetValuer valuer, NettingSetCase set, NettingSetSimulation simulation, IInputs inputs)
    {
        _valuer = valuer;
        _model = valuer.ModelOf(set.Row);
        _set = simulation.Carried();
        var (costs, costReads) = inputs.Trace(market => new RunningCostInputs(set, market).Terms);
        _whole = set;
        _costReads = costReads;
        Case = simulation.Case(_set, [set.Agreement], ExposureDetail.None, costs);
        _marketReads = inputs.Trace(market => BuildMarket(_set, Case.Portfolio, market)).Reads;
        _tradeReads = [.. _set.Trades.Select(netted => inputs.Trace(market => Remark(netted, market, isSmooth: true)).Reads)];
        _curveReads = _set.Trades.SelectMany(netted => netted.Curves).Concat(set.Parties).Select(Names.Key).Distinct()
            .ToDictionary(curve => curve, curve => inputs.Trace(market => market.Get<CreditCurve>(curve)).Reads);
        _allReads = [.. _marketReads, .. _costReads, .. _tradeReads.SelectMany(reads => reads)];
    }

    /// <summary>The case on the market before any shift.</summary>
    public ExposureCase Case { get; }

    /// <summary>The case after a small shift, which must end no trade.</summary>
    /// <param name="move">A scenario that touches whatever the shifted market has changed.</param>
    public ExposureCase Shifted(IInputs market, Scenario move)
    {
        var touched = _allReads.Where(move.Touches).ToHashSet();
        NettedTrade OnMarket(NettedTrade netted, IReadOnlySet<InputKey> reads)
        {
            var remarked = touched.Count > 0 && reads.Any(touched.Contains) ? Remark(netted, market, isSmooth: true) : netted;
            return remarked?.Value.IsAtRisk == netted.Value.IsAtRisk
                ? remarked
                : throw new UnusableInputException($"{netted.Trade.Id} can be valued on only one side of the shift");
        }

        List<NettedTrade> trades = [.. _set.Trades.Zip(_tradeReads, OnMarket)];
        return Rebuild(trades, market, _marketReads.Overlaps(touched), _costReads.Overlaps(touched));
    }

    /// <summary>The case with each curve's fit from a market of its own, and with all else as it is.</summary>
    public ExposureCase WithCreditFrom(Func<string, IInputs> marketOfCurve) =>
        Case with { Credit = _model.Credit(_set, Case.Portfolio, Case.Market, marketOfCurve) };

    /// <summary>The case once a reference name has defaulted.</summary>
    public ExposureCase AfterDefault(string name, IInputs market, Scenario move)
    {
        var touched = _allReads.Where(move.Touches).ToHashSet();
        NettedTrade OnMarket(NettedTrade netted, IReadOnlySet<InputKey> reads) =>
            Names.Match(netted.Trade.Name, name) || reads.Any(touched.Contains)
                ? Remark(netted, market, isSmooth: false) ?? netted.OnlyOwed() with { Scale = 0 }
                : netted;

        return Rebuild([.. _set.Trades.Zip(_tradeReads, OnMarket)], market, isMarketTouched: true, areCostsTouched: true);
    }

    /// <summary>
    /// The issuers whose quotes, under a shift, move nothing but the tables of their own single-name CDS. They can all be shifted
    /// at once, and the change told apart by table.
    /// </summary>
    public HashSet<string> IsolatedIssuers(Scenario move)
    {
        var isolated = _curveReads.Keys.Select(curve => CurveKey.Parse(curve).Issuer).ToHashSet(Names.Comparer);
        isolated.ExceptWith(_set.Parties);
        isolated.ExceptWith(_allReads.Where(move.Touches).Select(inputKey => inputKey.Subject));
        foreach (var (curve, reads) in _curveReads)
        {
            // A proxy ties a name to the names whose quotes it borrows.
            var issuer = CurveKey.Parse(curve).Issuer;
            var others =
                reads.Where(move.Touches).Select(inputKey => inputKey.Subject).Where(name => !Names.Match(name, issuer)).ToList();
            isolated.ExceptWith(others.Count > 0 ? [issuer, .. others] : others);
        }

        return isolated;
    }

    private CrossAssetModel BuildMarket(NettingSetCase set, Portfolio portfolio, IInputs market) =>
        new CrossAssetBuilder(set, portfolio, _model, market).Build(Case.Request.Agreements, Case.Market.Numeraire);

    // A single-name CDS is simulated from its terms, so a small shift changes only its exchange rate.
    private NettedTrade? Remark(NettedTrade netted, IInputs market, bool isSmooth)
    {
        // A what-if keeps the other side's trades at a scale of 0, where no shift changes their value.
        if (netted.Scale == 0)
        {
            var remarked = Remark(netted with { Scale = 1 }, market, isSmooth);
            return remarked is null ? null : remarked with { Scale = 0 };
        }

        if (isSmooth && netted is { Value.Contract: not null })
        {
            var scale = market.FxRate(netted.Trade.Currency, _set.Row.Currency);
            return scale == netted.Scale ? netted : netted with { Scale = scale };
        }

        var marked = _valuer.Mark(netted.Trade, _set.Row, _set.RateModels, market).Value?.SingleOrDefault();
        return marked is null || _model.WhyNotCarried(marked, _set) is null ? marked : marked.OnlyOwed();
    }

    private ExposureCase Rebuild(List<NettedTrade> trades, IInputs market, bool isMarketTouched, bool areCostsTouched)
    {
        var set = _set with { Trades = trades };
        var curves = trades.Select(netted => netted.Trade.Currency)
            .Distinct()
            .ToDictionary(currency => currency, market.Need<DiscountCurve>);
        var portfolio = Case.Portfolio with
        {
            Trades =
            [
                .. trades.Select((netted, index) => ReferenceEquals(netted, _set.Trades[index])
                    ? Case.Portfolio.Trades[index].DiscountedOn(curves[netted.Trade.Currency])
                    : netted.AsPortfolioTrade(curves[netted.Trade.Currency])),
            ],
        };
        var crossAsset = isMarketTouched ? BuildMarket(set, portfolio, market) : Case.Market;
        var request = areCostsTouched || !trades.SequenceEqual(_set.Trades, ReferenceEqualityComparer.Instance)
            ? Case.Request with { Costs = CostsOf(trades, market) }
            : Case.Request;
        return new(portfolio, _model.Credit(set, portfolio, crossAsset, _ => market), crossAsset, request);
    }

    // Capital counts the trades that the model cannot carry too.
    private RunningCostTerms CostsOf(List<NettedTrade> trades, IInputs market)
    {
        NettedTrade Counted(NettedTrade netted, int index) =>
            ReferenceEquals(_whole.Trades[index], _set.Trades[index]) ? netted : _whole.Trades[index];

        var costs = new RunningCostInputs(_whole with { Trades = [.. trades.Select(Counted)] }, market).Terms;
        return costs.Adjustments.SequenceEqual(Case.Request.Costs.Adjustments)
            ? costs
            : throw new UnusableInputException($"a running cost of {_set.Row.Id} can be valued on only one side of the shift");
    }
}
