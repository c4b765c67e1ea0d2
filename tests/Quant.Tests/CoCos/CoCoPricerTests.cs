using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.Tests.CoCos;

public class CoCoPricerTests
{
    private static readonly DateOnly Today = new(2014, 12, 1);
    private static readonly BondTerms Terms = new(new(2014, 5, 27), new(2022, 4, 30), 0.06, CouponsPerYear: 1);
    private static readonly CapitalReporting Reporting = new(new(2.242, 1.3563, 0.01), new(2014, 10, 29), 0.115);
    private static readonly FirmSettings Settings = new() { LossGivenDefault = 0.5 };
    private static readonly BankBelief Filtered =
        new BankFilter(Settings, null).Start(new(1709, 1642.6), new(Today, 0.0073, null));
    private static readonly NoisyFirm Bank =
        new(new(Barrier: 700, 0.003, Settings.Payout, Volatility: 0.012), Filtered.Distribution);
    private static readonly CoCoMarket Market =
        new(Bank, DiscountCurve.Flat(Today, 0.003)) { Reporting = Reporting, SharePrice = 25 };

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
    public void Calls_keep_to_month_ends_with_the_coupons()
    {
        var firstCall = new DateOnly(2030, 4, 30);
        var terms = new BondTerms(new(2025, 4, 30), new(2031, 10, 31), Coupon: 0.04, CouponsPerYear: 2)
        {
            Rolls = new(firstCall, Months: 6, EndOfMonth: true),
            Calls = new(firstCall, EveryMonths: 6, EndOfMonth: true),
        };

        DateOnly[] expected = [firstCall, new(2030, 10, 31), new(2031, 4, 30), new(2031, 10, 31)];
        Assert.Equal(expected, terms.Ends(after: terms.Issue));
        Assert.Equal(expected, terms.Flows().Select(flow => flow.Date).TakeLast(4));
    }

    [Fact]
    public void An_overdue_report_is_expected_tomorrow_and_later_ones_keep_their_dates() => Assert.Equal(
        [new(2014, 12, 2), new(2015, 1, 31), new DateOnly(2015, 4, 30)],
        (Reporting with { LastDate = new(2014, 1, 31) }).Dates(Today).Take(3));

    [Fact]
    public void Announced_reports_come_first_and_one_that_came_early_is_not_awaited() => Assert.Equal(
        [new(2015, 2, 5), new DateOnly(2015, 5, 5)],
        (Reporting with { Announced = [new(2015, 2, 5), new(2014, 11, 3)] }).Dates(Today).Take(2));

    [Theory]
    [MemberData(nameof(BothTriggers))]
    public void The_clean_price_passes_a_coupon_date_without_a_jump(bool accounting)
    {
        var market = Market with { Reporting = Reporting with { LastDate = new(2015, 3, 15) } };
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
        var rates = DiscountCurve.FromZeroRates(Today, [1, 8], [0.001, 0.02]);
        var years = 2707 / 365.0;
        var zeroCoupon = new CoCo(Terms with { Coupon = 0 }, TriggerOf(accounting), new WriteDown(1));
        double Cash(DiscountCurve curve) => Value(accounting, new CashConversion(1), Market with { Rates = curve }).DirtyPrice
            - Value(accounting, new CashConversion(0), Market with { Rates = curve }).DirtyPrice;

        var price = CoCoPricer.Value(zeroCoupon, Market with { Rates = rates }).DirtyPrice;

        Assert.Equal(rates.DiscountFactor(years) * Market.Bank.Survival(years), price, 5e-4);
        Assert.Equal(Value(accounting, new WriteDown(0), Market).ConversionProbability, Cash(DiscountCurve.Flat(Today, 0)), 1e-4);
    }

    [Theory]
    [MemberData(nameof(BothTriggers))]
    public void A_breached_trigger_converts_now(bool accounting)
    {
        var market = Market with { Reporting = Reporting with { LastRatio = 0.05125 } };

        var cash = Value(accounting, new CashConversion(0.3), market);

        Assert.Equal((0.3, 0, 1), (cash.DirtyPrice, cash.Accrued, cash.ConversionProbability));
        Assert.True(cash.IsBreached);
        Assert.Equal(0.5, Value(accounting, new SharesAtTriggerPrice(Floor: 50), market).DirtyPrice, 1e-12);
        Assert.Equal(25 / 30.0, Value(accounting, new SharesAtFixedPrice(30), market).DirtyPrice, 1e-12);
        Assert.Equal(1, Value(accounting, new SharesAtTriggerPrice(), market).DirtyPrice);
        var straight = Value(accounting: true, new WriteDown(1), Market).CleanPrice;
        Assert.Equal(0.25 * straight, Value(accounting, new WriteDown(0.25), market).CleanPrice, 1e-12);
    }

    [Fact]
    public void Even_coupons_are_equal_in_a_leap_year_and_accrue_by_actual_days()
    {
        var terms = Terms with { DayCount = DayCount.ActActIcma };

        Assert.Equal(0.06 * 338 / 365, terms.Flows()[0].Coupon, 1e-15);
        Assert.All(terms.Flows().Skip(1), flow => Assert.Equal(0.06, flow.Coupon));
        Assert.Equal(0.06 * 183 / 366, terms.Accrued(new(2015, 10, 30)), 1e-15);
    }

    [Theory]
    [MemberData(nameof(BothTriggers))]
    public void A_floor_moves_the_price_from_shares_worth_par_to_shares_at_a_fixed_price(bool accounting)
    {
        double Price(Conversion conversion) => Value(accounting, conversion, Market).DirtyPrice;

        Assert.Equal(Price(new SharesAtTriggerPrice()), Price(new SharesAtTriggerPrice(Floor: 0.01)), 1e-6);
        Assert.Equal(Price(new SharesAtFixedPrice(30)), Price(new SharesAtTriggerPrice(Floor: 30)), 1e-7);
        Assert.True(Price(new SharesAtTriggerPrice(Floor: 16)) <= Price(new SharesAtFixedPrice(16)) + 1e-12);
    }

    [Theory]
    [MemberData(nameof(BothTriggers))]
    public void A_partial_write_down_is_the_mean_of_full_ones_below_its_trigger(bool accounting)
    {
        var coco = new CoCo(Terms, TriggerOf(accounting), new PartialWriteDown(Depth: 0.02)) { LowestReading = 0.04625 };
        Trigger Lower(int slice) => coco.Trigger with { Level = 0.05125 - 0.0005 * (slice + 0.5) };
        double Full(int slice) => (coco with { Trigger = Lower(slice), Conversion = new WriteDown(0) }).Value(Market).DirtyPrice;

        var value = coco.Value(Market);

        Assert.Equal(Enumerable.Range(0, 40).Average(Full), value.DirtyPrice, 1e-5);
        Assert.Equal(0.75 * Terms.Accrued(Today), value.Accrued, 1e-15);
    }

    [Theory]
    [InlineData(0.20, 2022)]
    [InlineData(0.00, 2052)]
    public void A_perpetual_is_called_first_if_its_reset_is_dear_and_last_if_it_is_cheap(double resetCoupon, int year)
    {
        var calls = new CallSchedule(Terms.Maturity, EveryMonths: 60);
        var terms = Terms with { Maturity = calls.Horizon(Today), Calls = calls, Resets = [(calls.First, resetCoupon)] };
        var coco = new CoCo(terms, TriggerOf(accounting: true), new CashConversion(0.3));

        var value = CoCoPricer.Value(coco, Market);

        Assert.Equal(new(year, 4, 30), value.End);
        var dated = CoCoPricer.Value(coco with { Terms = terms with { Maturity = value.End, Calls = null } }, Market);
        Assert.Equal(dated.DirtyPrice, value.DirtyPrice, 1e-7);
        Assert.Equal(dated.ConversionProbability, value.ConversionProbability, 1e-7);
    }

    [Fact]
    public void A_reset_coupon_is_the_forward_swap_rate_plus_the_spread() => Assert.Equal(
        Math.Exp(0.03) - 1 + 0.047,
        new CouponReset(Terms.Maturity, 5, 0.047).Coupon(Terms.Maturity, DiscountCurve.Flat(Today, 0.03), 1),
        3e-5);

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.08)]
    public void The_implied_trigger_gives_back_the_level_of_a_price(double level)
    {
        var coco = new CoCo(Terms, new AccountingTrigger(0.05125), new WriteDown(0));
        var price = CoCoPricer.Value(coco with { Trigger = new AccountingTrigger(level) }, Market).CleanPrice;

        Assert.Equal(level, ImpliedTrigger.Solve(coco, Market, price)!.Value, 1e-7);
        Assert.Null(ImpliedTrigger.Solve(coco, Market, 2));
    }

    [Fact]
    public void Terms_outside_the_domain_are_named()
    {
        var coco = new CoCo(Terms, TriggerOf(accounting: true), new SharesAtFixedPrice(30));
        static void Refused(string name, CoCo coco, CoCoMarket market) =>
            Assert.Contains(name, Assert.Throws<OutOfDomainException>(() => CoCoPricer.Value(coco, market)).Message);

        Refused("share price", coco, Market with { SharePrice = null });
        Refused("dated after", coco, Market with { Reporting = Reporting with { LastDate = Today.AddDays(1) } });
        Refused("no debt at all", coco, Market with { Reporting = Reporting with { Model = new(-4, 1, 0.01) } });
        Refused("reports", coco, Market with { Reporting = null });
        Refused("conversion price", coco with { Conversion = new SharesAtFixedPrice(0) }, Market);
        Refused("residual", coco with { Conversion = new WriteDown(1.5) }, Market);
        Refused("coupons a year", coco with { Terms = Terms with { CouponsPerYear = 5 } }, Market);
        Refused("issue date", coco with { Terms = Terms with { Issue = Terms.Maturity } }, Market);
    }

    private static Trigger TriggerOf(bool accounting) => accounting ? new AccountingTrigger(0.05125) : new AssetTrigger(0.05125);

    private static CoCoValue Value(bool accounting, Conversion conversion, CoCoMarket market) =>
        CoCoPricer.Value(new(Terms, TriggerOf(accounting), conversion), market);
}
