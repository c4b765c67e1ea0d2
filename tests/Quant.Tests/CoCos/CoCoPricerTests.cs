using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.Tests.CoCos;

public class CoCoPricerTests
{
    private static readonly DateOnly Today = new(2014, 12, 1);
    private static readonly BondTerms Terms = new(new(2014, 5, 27), new(2022, 4, 30), 0.06, CouponsPerYear: 1);
    private static readonly CapitalReport Report = new(new(2014, 10, 29), new(1709, 1642.6), 0.115);
    private static readonly FirmQuotes Quotes = new(Report.Book, 0.003, [CdsPoint.FromMarket(5, 0.0073)], MarketCap: 35);

    private static readonly CoCoMarket Market = new(
        TickFit.Calibrate(StartOfDayFit.Calibrate(Quotes, new() { LossGivenDefault = 0.5 }), Quotes).Model(),
        new(2.242, 1.3563, 0.01),
        Report,
        DiscountCurve.Flat(Today, 0.003),
        SharePrice: 25);

    public static TheoryData<bool> BothTriggers => [true, false];

    [Fact]
    public void Coupons_count_back_from_maturity_after_a_short_first_period()
    {
        var terms = new BondTerms(new(2014, 1, 15), new(2015, 5, 31), 0.08, CouponsPerYear: 2);

        Assert.Equal([new(2014, 5, 31), new(2014, 11, 30), new DateOnly(2015, 5, 31)], terms.Flows().Select(flow => flow.Date));
        Assert.Equal([0.030222, 0.04, 1.04], terms.Flows().Select(flow => Math.Round(flow.Amount, 6)));
        Assert.Equal(0.08 * 30 / 360, terms.Accrued(new(2014, 12, 30)), 1e-15);
        Assert.Equal(0, terms.Accrued(new(2014, 11, 30)));
    }

    [Fact]
    public void An_overdue_report_is_expected_tomorrow_and_later_ones_keep_their_dates() => Assert.Equal(
        [new(2014, 12, 2), new(2015, 1, 31), new DateOnly(2015, 4, 30)],
        AccountingTrigger.ReportDates(new(2014, 1, 31), Today).Take(3));

    [Theory]
    [MemberData(nameof(BothTriggers))]
    public void The_clean_price_passes_a_coupon_date_without_a_jump(bool accounting)
    {
        var market = Market with { LastReport = Report with { Date = new(2015, 3, 15) } };
        CoCoValue On(DateOnly date) =>
            Value(accounting, new WriteDown(0), market with { Rates = DiscountCurve.Flat(date, 0.003) });

        Assert.Equal(On(new(2015, 4, 29)).CleanPrice, On(new(2015, 4, 30)).CleanPrice, 5e-4);
        Assert.Equal(0.06, On(new(2015, 4, 29)).DirtyPrice - On(new(2015, 4, 30)).DirtyPrice, 0.005);
        Assert.Equal(0, On(Terms.Maturity).DirtyPrice);
    }

    [Theory]
    [MemberData(nameof(BothTriggers))]
    public void Money_is_discounted_on_the_curve(bool accounting)
    {
        var (rates, years) = (DiscountCurve.FromZeroRates(Today, [1, 8], [0.001, 0.02]), 2707 / 365.0);
        var zeroCoupon = new CoCo(Terms with { Coupon = 0 }, TriggerOf(accounting), new WriteDown(1));
        double Cash(DiscountCurve curve) => Value(accounting, new CashConversion(1), Market with { Rates = curve }).DirtyPrice
            - Value(accounting, new CashConversion(0), Market with { Rates = curve }).DirtyPrice;

        var price = CoCoPricer.Value(zeroCoupon, Market with { Rates = rates }).DirtyPrice;

        Assert.Equal(rates.Factor(years) * Market.Bank.Survival(years), price, 5e-4);
        Assert.Equal(Value(accounting, new WriteDown(0), Market).ConversionProbability, Cash(DiscountCurve.Flat(Today, 0)), 1e-4);
    }

    [Theory]
    [MemberData(nameof(BothTriggers))]
    public void A_breached_trigger_converts_now(bool accounting)
    {
        var market = Market with { LastReport = new(Report.Date, Report.Book, 0.05125) };

        var cash = Value(accounting, new CashConversion(0.3), market);

        Assert.Equal((0.3, 0, 1), (cash.DirtyPrice, cash.Accrued, cash.ConversionProbability));
        Assert.Contains("reported on 2014-10-29 is at or below the trigger", cash.Breach);
        Assert.Equal(25 / 30.0, Value(accounting, new SharesAtFixedPrice(30), market).DirtyPrice, 1e-12);
        Assert.Equal(1, Value(accounting, new SharesAtTriggerPrice(), market).DirtyPrice);
        var straight = Value(accounting: true, new WriteDown(1), Market).CleanPrice;
        Assert.Equal(0.25 * straight, Value(accounting, new WriteDown(0.25), market).CleanPrice, 1e-12);
    }

    [Fact]
    public void Terms_outside_the_domain_are_named()
    {
        var coco = new CoCo(Terms, TriggerOf(accounting: true), new SharesAtFixedPrice(30));
        static void Refused(string name, CoCo coco, CoCoMarket market) =>
            Assert.Contains(name, Assert.Throws<OutOfDomainException>(() => CoCoPricer.Value(coco, market)).Message);

        Refused("share price", coco, Market with { SharePrice = null });
        Refused("dated after", coco, Market with { LastReport = Report with { Date = Today.AddDays(1) } });
        Refused("no debt at all", coco, Market with { CapitalRatio = new(-4, 1, 0.01) });
        Refused("conversion price", coco with { Conversion = new SharesAtFixedPrice(0) }, Market);
        Refused("residual", coco with { Conversion = new WriteDown(1.5) }, Market);
        Refused("coupons a year", coco with { Terms = Terms with { CouponsPerYear = 5 } }, Market);
        Refused("issue date", coco with { Terms = Terms with { Issue = Terms.Maturity } }, Market);
    }

    private static Trigger TriggerOf(bool accounting) => accounting ? new AccountingTrigger(0.05125) : new AssetTrigger(0.05125);

    private static CoCoValue Value(bool accounting, Conversion conversion, CoCoMarket market) =>
        CoCoPricer.Value(new(Terms, TriggerOf(accounting), conversion), market);
}
