namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>
/// The news in a CDS curve: the law is multiplied by the exponential of a weighted sum of the quoted contracts' values to a
/// protection buyer who knew the assets.
/// </summary>
/// <param name="Firm">The firm that values the contracts.</param>
/// <param name="Quotes">By rising maturity.</param>
public sealed record CdsTilt(Firm Firm, double LossGivenDefault, IReadOnlyList<CdsPoint> Quotes, IReadOnlyList<double> Weights)
{
    /// <summary>The tilt that reprices the quotes, or else the nearest one within reach.</summary>
    internal static (CdsTilt Tilt, bool Exact) Fit(StartOfDayFit start, CdsPoint[] quotes)
    {
        var none = new CdsTilt(start.Firm, start.Settings.LossGivenDefault, quotes, new double[quotes.Length]);

        // The fit uses the very nodes that the tilted law will have.
        var law = new NoisyFirm(start.Firm, start.Law.Tilted(_ => 0)).Masses;
        var legs = Array.ConvertAll(law.Distances, none.Contracts().Legs);
        double Mean(IEnumerable<double> atNodes) => atNodes.Zip(law.Probabilities, (value, mass) => value * mass).Sum();

        // Each contract's value becomes a spread through its annuity, and all are then measured by the benchmark's deviation.
        var annuities = quotes.Select((_, k) => Mean(legs.Select(leg => leg[k].Annuity))).ToArray();
        double[] Values(int k, double unit) =>
            Array.ConvertAll(legs, leg => (leg[k].Protection - quotes[k].Spread * leg[k].Annuity) / (annuities[k] * unit));
        var benchmark = Values(Array.IndexOf(quotes, CdsPoint.Benchmark(quotes)), unit: 1);
        var mean = Mean(benchmark);
        var deviation = Math.Sqrt(Mean(benchmark.Select(value => (value - mean) * (value - mean))));

        var (weights, exact) = new EntropyTilt(law.Probabilities, [.. quotes.Select((_, k) => Values(k, deviation))])
            .Solve(Require.Positive(start.Settings.TiltReach, "the tilt's reach"));
        return (none with { Weights = [.. weights.Select((weight, k) => weight / (annuities[k] * deviation))] }, exact);
    }

    internal DensityLaw Apply(DensityLaw law)
    {
        var contracts = Contracts();
        return law.Tilted(distance =>
            contracts.Legs(distance).Select((leg, k) => Weights[k] * (leg.Protection - Quotes[k].Spread * leg.Annuity)).Sum());
    }

    private FirmCds Contracts() => new(Firm, LossGivenDefault, [.. Quotes.Select(quote => quote.Years)]);
}
