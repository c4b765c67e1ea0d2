using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// The joint model of a netting set's market: a Hull-White short rate for each currency, and lognormal exchange rates and
/// shares, with correlated Brownian motions.
/// </summary>
/// <param name="Numeraire">The currency in which exposure is measured.</param>
/// <param name="Discount">The numeraire's curve.</param>
internal sealed record CrossAssetModel(string Numeraire, DiscountCurve Discount)
{
    public string CollateralCurrency { get; init; } = Numeraire;

    /// <summary>The pairs that link the currencies, without a cycle. An unlinked currency stays on its forward rate.</summary>
    public IReadOnlyList<FxProcess> Pairs { get; init; } = [];

    /// <summary>The short rate of each currency of the pairs.</summary>
    public IReadOnlyList<MarketFactor> ShortRates { get; init; } = [];

    public CorrelationMatrix Correlations { get; init; } = CorrelationMatrix.Empty;

    public IReadOnlyDictionary<Party, Devaluation> Devaluations { get; init; } = new Dictionary<Party, Devaluation>();

    /// <summary>Further factors that are simulated whether or not a trade moves with them.</summary>
    public IReadOnlyList<MarketFactor> Observed { get; init; } = [];

    /// <summary>The factors that move exchange rates, and the observed ones.</summary>
    public IEnumerable<MarketFactor> Factors => ShortRates.Concat(Pairs.Select(pair => pair.Factor)).Union(Observed);

    /// <summary>The multiple by which a currency's price in the numeraire jumps at a default.</summary>
    public double Jump(string currency, Outlook outlook) =>
        JumpInCurveCurrency(currency, outlook) / JumpInCurveCurrency(Numeraire, outlook);

    /// <summary>The multiple by which a currency's price in the numeraire has drifted while the parties survived.</summary>
    public double Drift(string currency, Outlook outlook, double time) =>
        DriftInCurveCurrencies(currency, outlook, time) / DriftInCurveCurrencies(Numeraire, outlook, time);

    /// <summary>
    /// What the probability of a default is multiplied by under the numeraire's measure. It differs from 1 if the numeraire
    /// jumps against the currency of the defaulter's curve.
    /// </summary>
    public double QuantoWeight(Outlook outlook, double time) =>
        DriftInCurveCurrencies(Numeraire, outlook, time) * JumpInCurveCurrency(Numeraire, outlook);

    /// <summary>
    /// For each linked currency, the pairs whose logarithms add up to that of its price in the numeraire, each with its sign.
    /// Among currencies that are linked only to each other, the first stands in for the numeraire.
    /// </summary>
    public Dictionary<string, (FxProcess Pair, int Sign)[]> Routes()
    {
        var routes = new Dictionary<string, (FxProcess Pair, int Sign)[]> { [Numeraire] = [] };
        var remaining = Pairs.ToList();
        while (remaining.Count > 0)
        {
            var pair = remaining.Find(pair => routes.ContainsKey(pair.Base) || routes.ContainsKey(pair.Counter)) ?? remaining[0];
            remaining.Remove(pair);
            if (routes.TryGetValue(pair.Base, out var ofBase))
            {
                routes[pair.Counter] = [.. ofBase, (pair, -1)];
            }
            else
            {
                routes.TryAdd(pair.Counter, []);
                routes[pair.Base] = [.. routes[pair.Counter], (pair, 1)];
            }
        }

        return routes;
    }

    private double JumpInCurveCurrency(string currency, Outlook outlook) =>
        outlook.Defaulter() is { } party && Devaluations.TryGetValue(party, out var devaluation) ? devaluation.Jump(currency) : 1;

    private double DriftInCurveCurrencies(string currency, Outlook outlook, double time) => Devaluations
        .Where(devaluation => outlook.Observes(devaluation.Key))
        .Aggregate(1.0, (drift, devaluation) => drift * devaluation.Value.Drift(currency, time));
}
