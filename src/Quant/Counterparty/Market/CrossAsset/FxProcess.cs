using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>The price X of a base currency in a counter currency, with dX / X = (r_counter − r_base) dt + v(t) dW.</summary>
internal sealed record FxProcess(string Base, string Counter, PiecewiseVolatility Volatility)
{
    private const int QuadratureOrder = 6;

    public MarketFactor Factor => FactorOf(Base, Counter);

    public static MarketFactor FactorOf(string baseCurrency, string counter) => new(FactorKind.Fx, baseCurrency + counter);

    /// <summary>
    /// Bootstraps v so that the forward to each expiry has the variance of its at-the-money option. The forward to T loads v on
    /// the pair's motion, σ B(T − t) on that of the counter currency's rate, and −σ B(T − t) on that of the base currency's.
    /// </summary>
    /// <param name="quotes">Black volatilities by rising expiry.</param>
    /// <returns>The process, and its largest excess over a quoted volatility that not even v = 0 can reach.</returns>
    public static (FxProcess Process, double WorstError) Calibrate(
        MarketFactor baseRate, MarketFactor counterRate, IReadOnlyList<(double Expiry, double Volatility)> quotes,
        CorrelationMatrix correlations)
    {
        var fx = FactorOf(baseRate.Name, counterRate.Name);
        var betweenRates = correlations.Find(baseRate, counterRate) ?? 0;
        var withBase = correlations.Find(fx, baseRate) ?? 0;
        var withCounter = correlations.Find(fx, counterRate) ?? 0;
        var knots = baseRate.Model.Volatility.Pieces.Concat(counterRate.Model.Volatility.Pieces).Concat(quotes)
            .Select(piece => piece.Item1).Append(0).Distinct().Order().ToList();

        var pieces = new List<(double Expiry, double Value)>();
        var worstError = 0.0;
        foreach (var (expiry, quoted) in quotes)
        {
            // The forward's variance is length × v² + 2 × covariance × v + known, in the new piece's v.
            var start = pieces.LastOrDefault().Expiry;
            var known = 0.0;
            var covariance = 0.0;
            var (times, weights) = GaussLegendre.Panels([.. knots.Where(knot => knot <= expiry)], QuadratureOrder);
            foreach (var (time, weight) in times.Zip(weights))
            {
                var onBase = baseRate.Model.Volatility.At(time) * baseRate.Model.Duration(expiry - time);
                var onCounter = counterRate.Model.Volatility.At(time) * counterRate.Model.Duration(expiry - time);
                var ofRates = onBase * onBase + onCounter * onCounter - 2 * betweenRates * onBase * onCounter;
                var withRates = withCounter * onCounter - withBase * onBase;
                var earlier = time < start ? pieces.First(piece => piece.Expiry > time).Value : 0;
                known += weight * (ofRates + earlier * earlier + 2 * earlier * withRates);
                covariance += time < start ? 0 : weight * withRates;
            }

            var length = expiry - start;
            var discriminant = covariance * covariance + length * (quoted * quoted * expiry - known);
            var volatility = Math.Max((Math.Sqrt(Math.Max(discriminant, 0)) - covariance) / length, 0);
            var variance = length * volatility * volatility + 2 * covariance * volatility + known;
            worstError = Math.Max(worstError, Math.Sqrt(variance / expiry) - quoted);
            pieces.Add((expiry, volatility));
        }

        return (new(baseRate.Name, counterRate.Name, new([.. pieces])), worstError);
    }
}
