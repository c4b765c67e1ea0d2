using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>A CDS quote as the flat hazard rate that reprices it alone.</summary>
internal sealed record FlatHazard(double Years, double Rate);

/// <summary>
/// A bank with a filtered asset distribution, fitted to a CDS curve and a market cap. Its debt grows with its expected assets, so
/// V/K has no drift and interest rates do not enter. A diffusion gives almost no defaults in its first two years, so two years'
/// worth of the hazard rate is a risk of sudden default. The asset volatility explains the rest of the five-year quote. Neither
/// part is fitted to what the other leaves, so no wider quote lowers either.
/// </summary>
/// <param name="Firm">The firm in units of its debt, in which the interest rate equals the payout.</param>
/// <param name="Quotes">The quotes, in order of maturity.</param>
internal sealed record CurveFit(Firm Firm, GridDistribution Filtered, IReadOnlyList<FlatHazard> Quotes)
{
    private const double BenchmarkYears = 5;
    private const double SuddenYears = 2;

    /// <summary>The assets' five-year survival probability is kept in this range.</summary>
    private const double MinSurvival = 0.02, MaxSurvival = 1 - 1e-9;

    private const double VolatilitySearchRange = 100;

    /// <summary>The power of the share price with which the filter moves the mean distance to default.</summary>
    public double ShareElasticity { get; init; }

    /// <exception cref="CalibrationException">No volatility gives the benchmark quote's default probability.</exception>
    public static CurveFit Calibrate(GridDistribution filtered, IEnumerable<FlatHazard> quotes, double marketCap, double payout)
    {
        FlatHazard[] curve = [.. quotes.OrderBy(quote => quote.Years)];
        Require.That(curve.DistinctBy(quote => quote.Years).Count() == curve.Length, "two CDS quotes have the same maturity");
        var cumulativeHazard = Benchmark(curve).Rate * (BenchmarkYears - SuddenYears);
        var survival = Math.Clamp(Math.Exp(-cumulativeHazard), MinSurvival, MaxSurvival);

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
    /// The CDS curve as the model reads it. Survival to each quote's maturity T is exp(−flat hazard rate × T), so no wider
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
    /// The probability of no sudden default by a time t. With H the cumulative hazard of <see cref="Curve"/>, it is
    /// exp(−max over s ≤ t of H(s) × min(1, 2 / s)).
    /// </summary>
    public Func<double, double> JumpSurvival()
    {
        var curve = Curve(today: default, recovery: 0);
        double Sudden(double time) => curve.CumulativeHazard(time) * Math.Min(1, SuddenYears / time);

        // H is piecewise linear, so a maximum before t lies on one of these times.
        var peaks = curve.Times.Append(SuddenYears).Select(time => (Time: time, Hazard: Sudden(time))).ToList();
        return time =>
            Math.Exp(-peaks.Aggregate(Sudden(time), (max, peak) => peak.Time < time ? Math.Max(max, peak.Hazard) : max));
    }
}
