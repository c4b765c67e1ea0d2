using System.Text.Json;
using RiskPipeline.Quant.CoCos;

namespace RiskPipeline.Quant.Tests.CoCos;

public class CapitalRatioFitTests
{
    private static readonly DateOnly Today = new(2025, 1, 30);

    [Theory]
    [InlineData(0.5, null, 1)]
    [InlineData(null, 1.2, 1)]
    [InlineData(0.5, 1.2, 0)]
    public void What_is_not_given_is_recovered_from_one_report(double? intercept, double? slope, int count)
    {
        var fit = CapitalRatioFit.Calibrate(OnTheLine(count), new() { Intercept = intercept, Slope = slope }, Today);

        Assert.Equal(0.5, fit.Model.Intercept, 1e-10);
        Assert.Equal(1.2, fit.Model.Slope, 1e-10);
        Assert.Equal(fit.Model, JsonSerializer.Deserialize<CapitalRatioFit>(JsonSerializer.Serialize(fit))!.Model);
    }

    [Fact]
    public void A_long_history_identifies_the_slope_and_a_short_or_noisy_one_leaves_it_near_one()
    {
        CapitalReport[] noisy = [Report(4, 0.0565, 0.138), Report(3, 0.0558, 0.142), Report(2, 0.0568, 0.136)];

        Assert.Equal(1.2, Fit(OnTheLine(12)).Model.Slope, 0.01);
        Assert.Equal(1, Fit(OnTheLine(1)).Model.Slope, 1e-12);
        Assert.InRange(Fit(noisy).Model.Slope, 0.95, 1);
    }

    [Fact]
    public void A_new_report_leaves_the_line_alone_and_then_enters_it_slowly()
    {
        List<CapitalReport> history = [.. OnTheLine(4)];
        List<CapitalReport> withNews = [.. history, Report(0, 0.04, 0.03)];
        double TriggerAfter(int days) =>
            CapitalRatioFit.Calibrate(withNews, new(), Today.AddDays(days)).Model.TriggerDistance(0.02);

        Assert.Equal(Fit(history).Model, Fit(withNews).Model);
        Assert.All(Enumerable.Range(0, 700), day => Assert.Equal(1, TriggerAfter(day + 1) / TriggerAfter(day), 0.005));
        Assert.NotEqual(TriggerAfter(0), TriggerAfter(700), 1e-4);
    }

    [Fact]
    public void Old_reports_are_not_read_and_negative_ones_are_listed()
    {
        CapitalReport[] reports = [Report(9, -0.015, -0.015), .. OnTheLine(3), Report(17, 0.05, 0.5)];

        var fit = Fit(reports);

        Assert.Equal(Fit(OnTheLine(3)).Model, fit.Model);
        Assert.Equal([reports[0].Date], fit.LeftOut);
        Assert.Contains("supply one", Assert.Throws<CalibrationException>(() => Fit(reports[..1])).Message);
    }

    private static CapitalRatioFit Fit(IEnumerable<CapitalReport> reports) => CapitalRatioFit.Calibrate(reports, new(), Today);

    private static IEnumerable<CapitalReport> OnTheLine(int count) => Enumerable.Range(0, count)
        .Select(i => Report(quartersAgo: i + 1, 0.04 + 0.01 * i, Math.Exp(0.5) * Math.Pow(0.04 + 0.01 * i, 1.2)));

    private static CapitalReport Report(int quartersAgo, double equity, double ratio) =>
        new(Today.AddMonths(-3 * quartersAgo), new(1, 1 - equity), ratio);
}
