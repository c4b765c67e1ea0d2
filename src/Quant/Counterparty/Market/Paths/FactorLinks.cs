using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>Finds the factors of a portfolio, and how those of its market are tied to those of credit.</summary>
internal sealed class FactorLinks
{
    private readonly Portfolio _portfolio;
    private readonly CreditModel _credit;
    private readonly CorrelationMatrix _stated;
    private readonly MarketFactor _counterparty;

    public FactorLinks(Portfolio portfolio, CreditModel credit, CrossAssetModel market, Tabulation tabulation)
    {
        _portfolio = portfolio;
        _credit = credit;
        _stated = market.Correlations;
        _counterparty = credit.DriverOf(portfolio.Counterparty, portfolio);

        var risks =
            portfolio.Legs.SelectMany(leg => leg.Risks).Select(risk => risk.Factor).Where(factor => factor != MarketFactor.None);
        List<MarketFactor> factors = [.. risks.Union(market.Factors).OrderBy(factor => factor.Id, StringComparer.Ordinal)];
        Require.That(factors.DistinctBy(factor => factor.Id).Count() == factors.Count, "a currency's trades need one model");
        var diffusions = factors.FindAll(factor => factor.IsCorrelated);
        var spreadOptions = portfolio.Legs.Where(leg => leg.Factor.Kind == FactorKind.Spread).ToList();
        var linkedCredit = LinkedCredit(diffusions, spreadOptions);

        Correlated = new(new([.. linkedCredit, .. diffusions], Correlation), tabulation);
        MarketCorrelations = new(factors, (first, second) => Correlation(Driver(first), Driver(second)));
        MarketDrivers = new(factors.ConvertAll(Driver), tabulation.Grid.Steps, Correlated);
        CorrelatesMarketWithCredit = linkedCredit.Exists(name => diffusions.Exists(factor => Correlation(name, factor) != 0));
        CreditMattersUntil = CorrelatesMarketWithCredit || tabulation.SharesPaths
            ? tabulation.Grid.End
            : spreadOptions.Select(leg => leg.End).Append(0).Max();
        tabulation.Describe([$"{CorrelatesMarketWithCredit}", .. factors.Select(factor => factor.Id)]);
    }

    /// <summary>The market's factors, and the credit factors that are not independent of all others.</summary>
    public CorrelatedFactors Correlated { get; }

    /// <summary>The correlations of the factors that the market simulates, which include the spreads under options.</summary>
    public CorrelationMatrix MarketCorrelations { get; }

    /// <summary>The Brownian motions of those factors.</summary>
    public FactorGroup MarketDrivers { get; }

    public bool CorrelatesMarketWithCredit { get; }

    /// <summary>The time until which the market depends on the paths of credit, which is 0 if it never does.</summary>
    public double CreditMattersUntil { get; }

    // The credit factors that drive an option's spread or have any correlation. The counterparty's comes first.
    private List<MarketFactor> LinkedCredit(List<MarketFactor> diffusions, List<MarketTrade> spreadOptions)
    {
        var names = _portfolio.Names.Append(_portfolio.Own).OfType<string>();
        var underOptions = spreadOptions.Select(option => Driver(option.Factor)).ToHashSet();
        var all = names.Select(name => _credit.DriverOf(name, _portfolio))
            .Union([_counterparty, .. underOptions])
            .OrderBy(factor => factor != _counterparty)
            .ThenBy(factor => factor.Id, StringComparer.Ordinal)
            .ToList();
        var candidates = _stated.Factors.Where(all.Contains).Concat(diffusions).Append(_counterparty).ToList();
        bool IsCorrelated(MarketFactor factor) =>
            (factor == _counterparty ? all.Concat(diffusions) : candidates)
                .Any(other => other != factor && Correlation(factor, other) != 0);

        return all.FindAll(factor => underOptions.Contains(factor) || IsCorrelated(factor));
    }

    // An option's spread has the motion of its name's CDS, so that the two hedge.
    private MarketFactor Driver(MarketFactor factor) =>
        factor.Kind == FactorKind.Spread ? _credit.DriverOf(factor.Name, _portfolio) : factor;

    // Two factors whose correlation is not stated move together only through the counterparty.
    private double Correlation(MarketFactor first, MarketFactor second) =>
        first == second ? 1 : _stated.Find(first, second) ?? WithCounterparty(first) * WithCounterparty(second);

    private double WithCounterparty(MarketFactor factor)
    {
        var isReference = factor.Kind == FactorKind.Intensity && factor.Name != _portfolio.Own;
        return factor == _counterparty ? 1 : _stated.Find(_counterparty, factor) ?? (isReference ? _credit.SpreadCorrelation : 0);
    }
}
