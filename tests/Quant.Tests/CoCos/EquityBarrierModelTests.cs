using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Tests.CoCos;

public class EquityBarrierModelTests
{
    private const double SharePrice = 100;

    private static readonly DateOnly Today = new(2025, 3, 10);
    private static readonly BondTerms Terms = new(new(2024, 9, 11), new(2030, 3, 11), 0.07, CouponsPerYear: 2);

    [Theory]
    [MemberData(nameof(Seeded.Seeds), MemberType = typeof(Seeded))]
    public void A_dated_bond_is_a_plain_one_plus_a_knock_in_forward_less_binary_down_and_in_coupons(int seed)
    {
        var random = new Random(seed);
        var rate = random.Between(-0.01, 0.05);
        var volatility = random.Between(0.2, 0.6);
        var barrier = random.Between(10, 60);
        var conversionPrice = random.Between(90, 150);
        var coco = new CoCo(Terms, new AccountingTrigger(0.07), new SharesAtFixedPrice(conversionPrice));
        var model = new EquityBarrierModel(SharePrice, volatility, Drift: rate, DiscountCurve.Flat(Today, rate));

        // These are the closed forms of De Spiegeleer and Schoutens (2012), for shares without dividends.
        var lambda = rate / (volatility * volatility) + 0.5;
        double Hit(double years, double power)
        {
            var stdDev = volatility * Math.Sqrt(years);
            var height = Math.Log(SharePrice / barrier) / stdDev;
            return Gaussian.Cdf(-height - power * stdDev)
                + Math.Pow(barrier / SharePrice, 2 * power) * Gaussian.Cdf(-height + power * stdDev);
        }

        var maturity = Today.YearsUntil(Terms.Maturity);
        var flows = Terms.Flows().Select(flow => (Years: Today.YearsUntil(flow.Date), flow.Coupon, flow.Amount)).ToList();
        var bond = flows.Sum(flow => flow.Amount * Math.Exp(-rate * flow.Years));
        var forward = SharePrice / conversionPrice * Hit(maturity, lambda)
            - Math.Exp(-rate * maturity) * Hit(maturity, lambda - 1);
        var lostCoupons = flows.Sum(flow => flow.Coupon * Math.Exp(-rate * flow.Years) * Hit(flow.Years, lambda - 1));

        var value = model.Value(coco, barrier);

        Assert.Equal(bond + forward - lostCoupons, value.DirtyPrice, 5e-5);
        Assert.Equal(Hit(maturity, lambda - 1), value.ConversionProbability, 1e-9);
    }

    [Fact]
    public void The_implied_barrier_gives_back_that_of_a_price_and_a_spread_closes_a_gap_that_none_can()
    {
        var coco = new CoCo(Terms, new AccountingTrigger(0.07), new SharesAtFixedPrice(80));
        var model = new EquityBarrierModel(SharePrice, Volatility: 0.35, Drift: 0, DiscountCurve.Flat(Today, 0.03));

        var implied = model.Imply(coco, model.Value(coco, barrier: 22).CleanPrice);

        Assert.Equal((22, 0), (Math.Round(implied.Barrier, 6), implied.Spread));
        Assert.All([1.3, 0.7], price =>
        {
            var (barrier, spread) = model.Imply(coco, price);
            Assert.Equal(Math.Sign(1 - price), Math.Sign(spread));
            Assert.Equal(price, (model with { Spread = spread }).Value(coco, barrier).CleanPrice, 1e-9);
        });
    }

    [Fact]
    public void Shares_below_the_barrier_convert_the_bond_at_their_price()
    {
        var coco = new CoCo(Terms, new AccountingTrigger(0.07), new SharesAtFixedPrice(80));

        var value = new EquityBarrierModel(SharePrice: 20, 0.35, Drift: 0, DiscountCurve.Flat(Today, 0.03))
            .Value(coco, barrier: 22);

        Assert.Equal((0.25, 1), (value.CleanPrice, value.ConversionProbability));
    }
}
