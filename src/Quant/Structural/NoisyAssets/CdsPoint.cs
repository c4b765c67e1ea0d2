using static System.FormattableString;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>A par spread as the structural model reads it: a decimal premium for each year of 365 days.</summary>
internal sealed record CdsPoint(double Years, double Spread)
{
    private const double BenchmarkYears = 5;

    public double Years { get; } = Require.Positive(Years, "the years to a CDS quote's maturity");

    public double Spread { get; } = Require.Positive(Spread, "a CDS spread");

    /// <summary>Converts a spread of this model to a market spread, whose premium accrues ACT/360.</summary>
    public static double ToMarket(double spread) => spread * 360 / 365;

    /// <summary>
    /// The quote nearest to five years, which fixes the asset volatility. Of two that are equally near, it is the shorter.
    /// </summary>
    public static CdsPoint Benchmark(IEnumerable<CdsPoint> quotes) =>
        quotes.OrderBy(quote => quote.Years).MinBy(quote => Math.Abs(quote.Years - BenchmarkYears))
        ?? throw new OutOfDomainException("the structural model needs at least one CDS quote");

    /// <summary>The quotes in order of maturity. Two with the same maturity are refused.</summary>
    internal static CdsPoint[] Curve(IEnumerable<CdsPoint> quotes)
    {
        CdsPoint[] curve = [.. quotes.OrderBy(quote => quote.Years)];
        Require.That(curve.DistinctBy(quote => quote.Years).Count() == curve.Length, "two CDS quotes have the same maturity");
        return curve;
    }

    internal string Describe() => Invariant($"the {Years:0.#}-year CDS spread of {1e4 * ToMarket(Spread):0.##} bp");
}
