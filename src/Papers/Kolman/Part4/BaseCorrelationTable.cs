using RiskPipeline.Quant.Copulas;
using RiskPipeline.Quant.Tranches;

namespace RiskPipeline.Papers.Kolman.Part4;

/// <summary>Table 15, and the par spreads into which Table 17 turns its two five-year upfronts.</summary>
internal static class BaseCorrelationTable
{
    private const double Percent = 100;
    private const double BasisPoints = 1e4;

    /// <summary>The running coupon of the tranches that are quoted as an upfront.</summary>
    private const double Coupon = 0.05;

    private const string FromBloomberg =
        "The printed correlations are Bloomberg's, from the actual members. Only the index spread is given, and equal names "
        + "need less correlation.";

    private const string InferredInputs = "The thesis gives no rate or schedule; ours are inferred from Table 17.";

    private static readonly Tranche[] Tranches = HomogeneousDeal.Between(0, 3, 6, 9, 12, 22);

    public static IEnumerable<Entry> Entries()
    {
        var threeYears = HomogeneousDeal.ITraxx(indexBp: 73.742, rate: 0.009, years: 2.98);
        var fiveYears = CopulaTable.Of2013.Deal;

        // Each quote is an upfront and a running spread.
        TranchePrice[] threeYearQuotes =
            [new(0.166, Coupon), new(-0.0218, Coupon), new(0, 0.0221), new(0, 0.013244), new(0, 0.007175)];
        TranchePrice[] fiveYearQuotes =
            [new(0.3549, Coupon), new(0.03945, Coupon), new(0, 0.0404), new(0, 0.026), new(0, 0.013725)];
        return
        [
            .. BaseCorrelations("3Y", threeYears, threeYearQuotes, [59.322m, 62.666m, 66.730m, 70.973m, 82.614m]),
            .. BaseCorrelations("5Y", fiveYears, fiveYearQuotes, [55.802m, 62.398m, 65.967m, 70.193m, 83.625m]),
            ParSpread(fiveYears, Tranches[0], fiveYearQuotes[0], 1584m),
            ParSpread(fiveYears, Tranches[1], fiveYearQuotes[1], 594m),
        ];
    }

    /// <summary>Bootstraps base correlations from the equity tranche up. The bootstrap stops at the first failure.</summary>
    private static IEnumerable<Entry> BaseCorrelations(
        string tenor, HomogeneousDeal deal, TranchePrice[] prices, decimal[] printed)
    {
        var solver = CorrelationSolver(deal);
        double? correlation = 0;
        foreach (var (tranche, price, published) in Tranches.Zip(prices, printed))
        {
            if (correlation is { } atAttachment)
            {
                correlation = solver.Base(tranche, price, atAttachment);
            }

            yield return Entry.Cell($"{tenor} {tranche}", Percent * correlation, published, FromBloomberg);
        }
    }

    /// <summary>Converts an upfront quote to a par spread, at the tranche's compound correlation.</summary>
    private static Entry ParSpread(HomogeneousDeal deal, Tranche tranche, TranchePrice price, decimal published)
    {
        var correlation = CorrelationSolver(deal).Compound(tranche, price)[0];
        var spread = deal.Spreads([tranche])(new GaussianCopula(correlation))[0];
        return Entry.Cell($"5Y {tranche} as a par spread in bp", BasisPoints * spread, published, InferredInputs);
    }

    private static ImpliedCorrelation CorrelationSolver(HomogeneousDeal deal) =>
        new(new(deal.Pool) { RecoveriesWriteDown = false }, deal.Schedule);
}
