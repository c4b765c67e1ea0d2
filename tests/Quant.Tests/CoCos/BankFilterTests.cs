using RiskPipeline.Quant.CoCos;

namespace RiskPipeline.Quant.Tests.CoCos;

public class BankFilterTests
{
    private static readonly BankFilter Filter = new(new() { ShareElasticity = 0.1 }, new(Intercept: 0, Slope: 1, Noise: 0.01));
    private static readonly BankDay Day = new(new(2025, 1, 1), Spread: 0.01, SharePrice: 20);
    private static readonly BankBelief Start = Filter.Start(new(1000, 940), Day);
    private static readonly BankDay Next = Day with { Date = Day.Date.AddDays(1) };

    [Fact]
    public void A_report_narrows_the_distribution_and_quiet_days_widen_it_again_without_moving_it()
    {
        var reported = Filter.Advance(Start, Day with { CapitalRatio = 0.055 });

        var year = Enumerable.Range(1, 365).Select(i => Day with { Date = Day.Date.AddDays(i) });
        var later = year.Aggregate(reported, Filter.Advance);

        Assert.Equal(-Math.Log(1 - 0.055), reported.Distribution.Mean, 1e-4);
        Assert.Equal(0.01 * 0.055 / 0.945, reported.Distribution.StdDev, 1e-5);
        Assert.Equal(reported.Distribution.Mean, later.Distribution.Mean, 1e-7);
        Assert.Equal(1, later.Distribution.StdDev / Start.Distribution.StdDev, 0.06);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.9)]
    [InlineData(20)]
    public void The_mean_follows_the_share_price_however_far_it_moves(double move)
    {
        var reported = Filter.Advance(Start, Day with { CapitalRatio = 0.06 });

        var nextDay = Filter.Advance(reported, Next with { SharePrice = 20 * move });
        var sameDay = Filter.Advance(Start, Day with { CapitalRatio = 0.06, SharePrice = 20 * move });

        Assert.All(
            [nextDay, sameDay],
            moved => Assert.Equal(Math.Pow(move, 0.1), moved.Distribution.Mean / reported.Distribution.Mean, 1e-4));
    }

    [Fact]
    public void A_cut_dividend_is_bad_news_and_a_usual_one_is_none()
    {
        double After(double dividend) =>
            Filter.Advance(Start, Next with { Dividend = dividend }).Distribution.Mean - Start.Distribution.Mean;

        Assert.InRange(After(0), -1e-3, -1e-4);
        Assert.Equal(0, After(1), 1e-6);
    }

    [Fact]
    public void An_upfront_of_nothing_is_the_coupon() =>
        Assert.Equal(0.05, BankDay.SpreadOf(upfront: 0, coupon: 0.05, years: 5, recovery: 0.4), 1e-12);
}
