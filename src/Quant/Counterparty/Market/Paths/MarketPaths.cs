using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// The market of one portfolio on one time grid, with the pricers of the trades that move with it. Each time has the numeraire's
/// own forward measure, so today's curve discounts and the parties' curves give their defaults.
/// </summary>
internal sealed class MarketPaths
{
    private static readonly ulong PairingKey = SplitMix.Key("market");

    private readonly string[] _codes;
    private readonly Dictionary<FxReset, FxFixing> _fixings = [];
    private readonly FactorPaths _factors;
    private readonly bool _isIndependentOfCredit;

    /// <param name="creditCurrencies">The currencies of the credit trades, where null is the numeraire.</param>
    public MarketPaths(
        Portfolio portfolio,
        IEnumerable<string?> creditCurrencies,
        CrossAssetModel model,
        FactorLinks links,
        Tabulation tabulation)
    {
        var grid = tabulation.Grid;
        var dynamics = new MarketDynamics(model, links.MarketCorrelations, grid.Times);
        Model = model;
        _isIndependentOfCredit = links.CreditMattersUntil == 0;
        _factors = new(dynamics, links.MarketDrivers, tabulation);

        var legs = portfolio.Legs.ToList();
        var currencies = legs.SelectMany(
            leg => leg.Risks.Select(risk => risk.Currency).Concat(leg.Resets.Select(reset => reset.Currency)))
            .Concat([.. creditCurrencies, model.CollateralCurrency, model.Numeraire]);
        _codes = [.. currencies.Select(Code).Distinct().Order(StringComparer.Ordinal)];
        Currencies = Array.ConvertAll(_codes, code => new CurrencyPaths(code, model, dynamics, tabulation));

        FxFixing Fixing(FxReset reset) =>
            _fixings.GetValueOrDefault(reset) ?? (_fixings[reset] = new(reset, Currency, dynamics, tabulation));

        TablePricers =
        [
            .. legs.GroupBy(leg => (leg.Factor.Id, Currency: Code(leg.Currency)))
                .OrderBy(alike => $"{alike.Key}", StringComparer.Ordinal)
                .Select(alike => new TablePricer([.. alike], alike.Key.Currency, dynamics, Fixing, tabulation)),
        ];
        OptionPricers =
        [
            .. legs.Where(leg => leg.IsPricedOnPaths).Select(leg => new OptionPricer(leg, model.Numeraire, dynamics, tabulation)),
        ];
        HasJumps = model.Devaluations.Count > 0 || OptionPricers.Any(pricer => pricer.Trade is not FxOptionTrade);
        HasControl = !links.CorrelatesMarketWithCredit;

        double ControlMean(int step) => HasControl
            ? TablePricers.Sum(pricer => pricer.ControlMeans[step]) + OptionPricers.Sum(pricer => pricer.ControlMean(step) ?? 0)
            : 0;

        var quantoWeights = grid.Times.SelectMany(_ => Outlooks.All, (time, outlook) => model.QuantoWeight(outlook, time));
        ControlMeans =
            tabulation.Parameters.Add(ParameterRoles.Model, [[.. Enumerable.Range(0, grid.Steps).Select(ControlMean)]], 1);
        QuantoWeights = model.Devaluations.Count > 0
            ? tabulation.Parameters.Add(ParameterRoles.Model, [[.. quantoWeights]], Outlooks.Count)
            : null;
        var factors = Enumerable.Range(0, links.MarketCorrelations.Factors.Count).ToArray();
        double[] CorrelationsOf(int row) => Array.ConvertAll(factors, column => links.MarketCorrelations[row, column]);
        Correlations = tabulation.NeedsDeltas
            ? tabulation.Parameters.Add(ParameterRoles.Model, Array.ConvertAll(factors, CorrelationsOf), factors.Length)[0]
            : default;
        tabulation.Describe([model.Numeraire, model.CollateralCurrency, .. _codes]);
    }

    public CrossAssetModel Model { get; }

    public CurrencyPaths[] Currencies { get; }

    public TablePricer[] TablePricers { get; }

    public OptionPricer[] OptionPricers { get; }

    /// <summary>
    /// Whether anything in the market jumps at a default, so that its values differ from one outlook to another.
    /// </summary>
    public bool HasJumps { get; }

    /// <summary>Whether a default says nothing about the market's diffusion, so that the mean of its values is known.</summary>
    public bool HasControl { get; }

    /// <summary>The mean of <see cref="MarketState.Control"/> at each time step.</summary>
    public ParameterTable ControlMeans { get; }

    /// <summary>What each outlook's probability is multiplied by under the numeraire's measure, or null if that is 1.</summary>
    public ParameterTable? QuantoWeights { get; }

    /// <summary>The correlations of the factors' shocks, if deltas are needed.</summary>
    public Coefficients Correlations { get; }

    /// <summary>The paths of a currency, where null is the numeraire.</summary>
    public CurrencyPaths Currency(string? currency) => Currencies[IndexOf(currency)];

    /// <summary>A currency's index among <see cref="Currencies"/>.</summary>
    public int IndexOf(string? currency)
    {
        var code = Code(currency);
        var index = 0;
        while (_codes[index] != code)
        {
            index++;
        }

        return index;
    }

    public MarketState Advance(PathBatch batch, int step, BrownianMotions motions, ICreditState credit)
    {
        var rotation = _isIndependentOfCredit ? batch.Rotation(PairingKey, step) : 0;
        return new(this, _factors.Advance(batch, step, motions, rotation), credit);
    }

    /// <summary>A leg's part of each table that is a sum over trades.</summary>
    public IEnumerable<TradeEntries> EntriesOf(MarketTrade leg) =>
    [
        .. TablePricers.SelectMany(pricer => pricer.EntriesOf(leg)),
        .. OptionPricers.Where(pricer => ReferenceEquals(pricer.Trade, leg)).Select(pricer => pricer.Entries),
    ];

    private string Code(string? currency) => currency ?? Model.Numeraire;
}
