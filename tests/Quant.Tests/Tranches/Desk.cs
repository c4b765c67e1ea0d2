using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Tranches;

namespace RiskPipeline.Quant.Tests.Tranches;

/// <summary>A small market that the tranche tests share.</summary>
internal static class Desk
{
    public static readonly DateOnly Today = new(2024, 2, 9);
    public static readonly DateOnly Near = new(2025, 6, 20);
    public static readonly DateOnly Far = new(2027, 6, 20);
    public static readonly DiscountCurve Rates = DiscountCurve.FromZeroRates(Today, [0.5, 2, 10], [0.05, 0.04, 0.035]);
    public static readonly CdsSchedule Schedule = new(Today, Far);
    public static readonly Tranche[] Structure = [new(0, 0.05), new(0.05, 0.12), new(0.12, 0.25), new(0.25, 1)];

    public static readonly BaseCorrelations Skew = new(
        [
            new(Near, 0.05, 0.2), new(Near, 0.12, 0.3), new(Near, 0.25, 0.4),
            new(Far, 0.05, 0.3), new(Far, 0.12, 0.4), new(Far, 0.25, 0.5),
        ],
        Ignored: []);

    /// <summary>Twelve names of mixed weights, recoveries and curves. The first weighs 1/18 and the second 1/9.</summary>
    public static CreditPool Pool(int seed)
    {
        var random = new Random(seed);
        return new(Enumerable.Range(0, 12).Select(i => new PoolMember(
            $"N{i}",
            (1 + i % 2) / 18.0,
            new(Today, [1.3, 5], [random.Between(0.005, 0.05), random.Between(0.01, 0.08)], recovery: i % 3 == 0 ? 0.2 : 0.4))));
    }

    public static TranchePriceQuote QuoteOf(this TranchePricer pricer, Tranche tranche, DateOnly maturity, double? coupon)
    {
        var schedule = new CdsSchedule(Today, maturity);
        var legs = pricer.Value(tranche, schedule).Legs;
        return new(maturity, tranche, coupon is { } running
            ? new(legs.CleanUpfront(running, schedule, Rates) / legs.Outstanding, running)
            : TranchePrice.ParSpread(legs.ParSpread(schedule, Rates)));
    }

    public static void AssertClose(CdsLegs expected, CdsLegs actual, double tolerance)
    {
        Assert.Equal(expected.Protection, actual.Protection, tolerance);
        Assert.Equal(expected.Annuity, actual.Annuity, tolerance);
        Assert.Equal(expected.Outstanding, actual.Outstanding, 1e-12);
    }
}
