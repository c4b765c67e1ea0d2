using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.Tests.CoCos;

public class CapitalTriggerPricerTests
{
    private const double Distance = 0.05;
    private const double JumpIntensity = 0.004;

    private static readonly DateOnly Today = new(2014, 12, 1);
    private static readonly BondTerms Terms = new(new(2014, 4, 30), new(2020, 4, 30), 0.06, CouponsPerYear: 2);
    private static readonly CapitalReporting Reporting = new(new(Math.Log(2.4), 1, 0.02), new(2014, 10, 29), 0.117);
    private static readonly Firm Firm = new(Barrier: 700, Rate: 0.00065, Payout: 0.00065, Volatility: 0.012);
    private static readonly CoCoMarket Market = new(new(Firm, new PointDistribution(Distance)), DiscountCurve.Flat(Today, 0.02))
    {
        Reporting = Reporting,
        SharePrice = 25,
        JumpSurvival = time => Math.Exp(-JumpIntensity * time),
    };

    [Theory]
    [InlineData(true, "2014-10-29")]
    [InlineData(true, "2014-08-15")]
    [InlineData(false, "2014-10-29")]
    public void Without_the_features_of_an_at1_it_agrees_with_the_forward_pricer_of_the_thesis(bool accounting, string lastReport)
    {
        var market = Market with
        {
            Bank = new(Firm, new ImageNormalDistribution(Distance, 0.004)),
            Reporting = Reporting with { LastDate = DateOnly.ParseExact(lastReport, "yyyy-MM-dd") },
        };
        Conversion[] conversions =
        [
            new WriteDown(0), new WriteDown(0.25), new CashConversion(0.5, AlsoAtDefault: true), new SharesAtFixedPrice(30),
            new SharesAtTriggerPrice(Floor: 11),
        ];

        Assert.All(conversions, conversion =>
        {
            var coco = new CoCo(Terms, accounting ? new AccountingTrigger(0.05125) : new AssetTrigger(0.05125), conversion);
            var expected = CoCoPricer.Value(coco, market);
            var actual = CapitalTriggerPricer.Value(coco, market);
            Assert.Equal(expected.DirtyPrice, actual.DirtyPrice, 2e-5);
            Assert.Equal(expected.ConversionProbability, actual.ConversionProbability, 1e-5);
            Assert.Equal(expected.DefaultFirstProbability, actual.DefaultFirstProbability, 1e-5);
            Assert.Equal(expected.SharesAtConversion, actual.SharesAtConversion, 1e-4);
        });
    }

    [Fact]
    public void Cancellation_and_non_viability_agree_with_a_simulation()
    {
        const int Paths = 40_000;
        var plain = new CoCo(Terms, new AccountingTrigger(0.05125), new CashConversion(0.25));
        var coco = plain with { StatedDistributionThreshold = 0.1, StatedNonViability = 0.055 };
        var normal = new Normal(new Random(22));
        var events = Reporting.Dates(Today).TakeWhile(date => date <= Terms.Maturity).Select(date => (Date: date, Amount: 0.0))
            .Concat(Terms.Flows().Where(flow => flow.IsAfter(Today)).Select(flow => (flow.Date, flow.Amount)))
            .OrderBy(entry => entry.Date)
            .ToList();

        var payoffs = Enumerable.Range(0, Paths).Select(_ => SimulatePath(coco, events, normal)).ToList();

        var error = payoffs.StandardDeviation() / Math.Sqrt(Paths);
        var price = coco.Value(Market).DirtyPrice;
        Assert.Equal(payoffs.Mean(), price, 3 * error);
        Assert.True((coco with { StatedDistributionThreshold = 0 }).Value(Market).DirtyPrice > price + 10 * error);
        Assert.True((coco with { StatedNonViability = 0 }).Value(Market).DirtyPrice > price + 10 * error);
    }

    [Fact]
    public void The_issuer_always_calls_a_bond_that_is_dear_to_keep()
    {
        var coco = Perpetual(resetCoupon: 0.9, new CashConversion(1));
        var market = Market with { JumpSurvival = _ => 1 };

        var value = coco.Value(market);

        Assert.Equal((coco with { Terms = Terms }).Value(market).DirtyPrice, value.DirtyPrice, 1e-4);
        Assert.Equal(0, value.ExtensionProbability!(), 0.002);
    }

    [Fact]
    public void A_choice_that_follows_the_banks_health_costs_the_holder_more_than_the_worst_fixed_date()
    {
        var coco = Perpetual(resetCoupon: 0.06, new WriteDown(0));

        var value = coco.Value(Market);

        Assert.InRange(CoCoPricer.Value(coco, Market).DirtyPrice - value.DirtyPrice, 0.01, 0.1);
        Assert.InRange(value.ExtensionProbability!(), 0.1, 0.9 - value.ConversionProbability);
        Assert.Equal(Terms.Maturity, value.End);
    }

    [Fact]
    public void A_bond_that_is_cheap_to_keep_is_extended_whenever_it_is_whole()
    {
        var value = Perpetual(resetCoupon: 0, new WriteDown(0)).Value(Market);

        Assert.Equal(1 - value.ConversionProbability - value.DefaultFirstProbability, value.ExtensionProbability!(), 1e-9);
    }

    private static CoCo Perpetual(double resetCoupon, Conversion conversion)
    {
        var calls = new CallSchedule(Terms.Maturity, EveryMonths: 60);
        var terms = Terms with { Maturity = calls.Horizon(Today), Calls = calls, Resets = [(calls.First, resetCoupon)] };
        return new(terms, new AccountingTrigger(0.05125), conversion);
    }

    /// <summary>One path's discounted payments. An event without an amount is a report.</summary>
    private static double SimulatePath(CoCo coco, List<(DateOnly Date, double Amount)> events, Normal normal)
    {
        static double Ratio(double distance) => 2.4 * (1 - Math.Exp(-distance));
        static double Discount(double time) => Math.Exp(-(0.02 + JumpIntensity) * time);
        var barrier = -Math.Log(1 - coco.NonViability / 2.4);
        var (distance, time, value, reported) = (Distance, 0.0, 0.0, Ratio(Distance));
        foreach (var (date, amount) in events)
        {
            var step = Today.YearsUntil(date) - time;
            var variance = Firm.Volatility * Firm.Volatility * step;
            var next = distance - variance / 2 + Math.Sqrt(variance) * normal.Sample();
            if (normal.RandomSource.NextDouble() < Math.Exp(-2 * (distance - barrier) * (next - barrier) / variance))
            {
                return value + 0.25 * Discount(time + step / 2);
            }

            distance = next;
            time += step;
            reported = amount == 0 ? Ratio(distance) * Math.Exp(0.02 * normal.Sample()) : reported;
            if (reported <= coco.Trigger.Level)
            {
                return value + 0.25 * Discount(time);
            }

            var principal = date == Terms.Maturity && amount > 0 ? 1 : 0;
            value += Discount(time) * (reported > coco.DistributionThreshold ? amount : principal);
        }

        return value;
    }
}
