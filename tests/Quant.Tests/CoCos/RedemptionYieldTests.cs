using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Tests.CoCos;

public class RedemptionYieldTests
{
    [Fact]
    public void The_yield_between_coupon_dates_discounts_by_whole_and_broken_periods()
    {
        var terms = new BondTerms(new(2007, 11, 15), new(2036, 11, 15), 0.0575, CouponsPerYear: 2);
        static double Discount(int period) => Math.Pow(1 + 0.065 / 2, -(period + 0.5));
        var cleanPrice = Enumerable.Range(0, 18).Sum(period => 0.02875 * Discount(period)) + Discount(17) - 0.02875 / 2;

        Assert.Equal(0.065, new RedemptionYield(terms, new(2008, 2, 15), new(2016, 11, 15), cleanPrice).Yield(), 1e-12);
    }

    [Fact]
    public void The_spread_is_what_the_curve_lacks_to_give_the_price()
    {
        var today = new DateOnly(2025, 1, 1);
        var terms = new BondTerms(today, new(2035, 1, 1), 0.07, CouponsPerYear: 1, DayCount.ActActIcma);
        var price = 0.07 * Math.Exp(-0.06) + 1.07 * Math.Exp(-0.12);

        var spread = new RedemptionYield(terms, today, new(2027, 1, 1), price).Spread(DiscountCurve.Flat(today, 0.02));

        Assert.Equal(0.04, spread, 1e-12);
    }
}
