using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>A CDS quote as the flat hazard rate that reprices it alone.</summary>
internal sealed record FlatHazard(double Years, double Rate);

/// <summary>
/// A bank with a filtered asset distribution, fitted to a CDS curve and a market cap. Its debt grows with its expected assets, so
/// V/K has no drift and interest rates do not enter. The asset volatility explains most of the quote nearest to five years.
/// The rest of the curve is a risk of sudden default that is independent of the assets.
/// </summary>
/// <param name="Firm">The firm in units of its debt, in which the interest rate equals the payout.</param>
/// <param name="Quotes">The quotes, in order of maturity.</param>
internal sealed record CurveFit(Firm Firm, GridDistribution Filtered, IReadOnlyList<FlatHazard> Quotes)
{
    private const double BenchmarkYears = 5;

    /// <summary>
    /// The part of the benchmark's hazard rate that the assets explain. They cannot explain it all, since a diffusion gives
    /// almost no defaults in the first two years.
    /// </summary>
    private const double DiffusionShare = 2.0 / 3;

    /// <summary>The time step, in years, on which the risk of sudden default is tabulated.</summary>
    private const double JumpStep = 0.25;

    /// <summary>The diffusion explains a five-year survival probability in this range. Sudden default takes the rest.</summary>
    private const double MinSurvival = 0.02, MaxSurvival = 1 - 1e-9;

    private const double VolatilitySearchRange = 100;

    /// <summary>The power of the share price with which the filter moves the mean distance to default.</summary>
    public double ShareElasticity { get; init; }

    /// <exception cref="CalibrationException">No volatility gives the benchmark quote's default probability.</exception>
    public static CurveFit Calibrate(GridDistribution filtered, IEnumerable<FlatHazard> quotes, double marketCap, double payout)
    {
        FlatHazard[] curve = [.. quotes.OrderBy(quote => quote.Years)];
        Require.That(curve.DistinctBy(quote => quote.Years).Count() == curve.Length, "two CDS quotes have the same maturity");
        var hazardRate = DiffusionShare * Benchmark(curve).Rate;
        var survival = Math.Clamp(Math.Exp(-hazardRate * BenchmarkYears), MinSurvival, MaxSurvival);

        // From a known distance the survival probability is close to 2 N(distance / (volatility √T)) − 1.
        var guess = filtered.Mean / (Math.Sqrt(BenchmarkYears) * Gaussian.Quantile((1 + survival) / 2));
        var start = new NoisyFirm(new(Barrier: 1, Rate: payout, payout, guess), filtered);
        double Excess(double multiple) =>
            survival - start.Mean(start.Firm.WithVolatility(multiple * guess).Motion.By(BenchmarkYears).Survival);
        var root = Root.OfRising(Excess, guess: 1, step: 0.02, (1 / VolatilitySearchRange, VolatilitySearchRange))
            ?? throw new CalibrationException("no asset volatility reprices the five-year CDS: check it and the balance sheet");

        var bank = new NoisyFirm(start.Firm.WithVolatility(root * guess), filtered);
        return new(bank.Firm.WithBarrier(bank.BarrierFor(marketCap)), filtered, curve);
    }

    /// <summary>The quote nearest to five years. Of two that are equally near, it is the first.</summary>
    public static FlatHazard Benchmark(IEnumerable<FlatHazard> quotes) =>
        quotes.MinBy(quote => Math.Abs(quote.Years - BenchmarkYears))
        ?? throw new OutOfDomainException("the structural model needs at least one CDS quote");

    /// <summary>The bank's assets, without its sudden defaults.</summary>
    public NoisyFirm Model() => new(Firm, Filtered);

    /// <summary>The fit to the same market cap, with every hazard rate times a multiple.</summary>
    public CurveFit WithHazardsTimes(double multiple)
    {
        var quotes = Quotes.Select(quote => quote with { Rate = multiple * quote.Rate });
        return Calibrate(Filtered, quotes, Model().Equity, Firm.Payout) with { ShareElasticity = ShareElasticity };
    }

    /// <summary>
    /// The bank's survival from both kinds of default. At each quote's maturity T it is exp(−flat hazard rate × T), so no wider
    /// quote raises it at any time. A bootstrapped curve lacks that property: a wider short quote lowers its later hazard rates.
    /// </summary>
    public CreditCurve Curve(DateOnly today, double recovery)
    {
        List<double> times = [], rates = [];
        var previous = (Time: 0.0, CumulativeHazard: 0.0);
        foreach (var (time, rate) in Quotes)
        {
            var cumulativeHazard = Math.Max(rate * time, previous.CumulativeHazard);
            times.Add(time);
            rates.Add((cumulativeHazard - previous.CumulativeHazard) / (time - previous.Time));
            previous = (time, cumulativeHazard);
        }

        // The last quote's flat rate goes on beyond it.
        return new(today, [.. times, previous.Time + 1], [.. rates, Quotes[^1].Rate], recovery);
    }

    /// <summary>
    /// The probability of no sudden default by a time: the lowest ratio so far of the survival of <see cref="Curve"/> to that of
    /// the assets. Where that ratio rises again, the quotes expect a failed bank to be rescued, which is too late for its shares
    /// and its CoCos. The function is for one thread only.
    /// </summary>
    public Func<double, double> JumpSurvival()
    {
        var curve = Curve(today: default, recovery: 0);
        var assets = Model();
        List<double> table = [1];
        return time =>
        {
            var step = (int)(time / JumpStep);
            while (table.Count <= step + 1)
            {
                var next = table.Count * JumpStep;
                table.Add(Math.Min(table[^1], curve.Survival(next) / assets.Survival(next)));
            }

            return double.Lerp(table[step], table[step + 1], time / JumpStep - step);
        };
    }
}
