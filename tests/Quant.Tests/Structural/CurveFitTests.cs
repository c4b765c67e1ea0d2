using System.Text.Json;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.Tests.Structural;

public class CurveFitTests
{
    private static readonly double[] Tenors = [0.5, 1, 2, 3, 5, 7, 10];
    private static readonly GridDistribution Filtered =
        new BankFilter(new(), ratioModel: null).Start(new(2000, 1890), new(default, Spread: 0.02, SharePrice: null)).Distribution;

    [Theory]
    [MemberData(nameof(Seeded.Seeds), MemberType = typeof(Seeded))]
    public void A_rising_or_inverted_curve_keeps_each_quotes_survival_and_the_market_cap(int seed)
    {
        var quotes = Quotes(new(seed));

        var stored = JsonSerializer.Deserialize<CurveFit>(JsonSerializer.Serialize(Fit(quotes)))!;

        Assert.Equal(100, stored.Model().Equity, 1e-6);
        Assert.Equal(Math.Exp(-3 * CurveFit.Benchmark(quotes).Rate), stored.Model().Survival(5), 1e-9);
        var curve = stored.Curve(today: default, recovery: 0.4);
        Assert.All(quotes, quote => Assert.Equal(Math.Exp(-quote.Rate * quote.Years), curve.Survival(quote.Years), 1e-12));
    }

    [Theory]
    [MemberData(nameof(Seeded.Seeds), MemberType = typeof(Seeded))]
    public void No_wider_quote_raises_the_survival_of_the_capital_at_any_time(int seed)
    {
        var quotes = Quotes(new(seed));
        static double[] Survivals(CurveFit fit)
        {
            var (assets, jumpSurvival) = (fit.Model(), fit.JumpSurvival());
            return [.. Enumerable.Range(1, 60).Select(step => assets.Survival(step / 4.0) * jumpSurvival(step / 4.0))];
        }

        var before = Survivals(Fit(quotes));

        Assert.All(quotes, widened =>
        {
            var after =
                Survivals(Fit([.. quotes.Select(quote => quote == widened ? quote with { Rate = 1.1 * quote.Rate } : quote)]));
            Assert.All(before.Zip(after), pair => Assert.InRange(pair.Second, 0, pair.First + 1e-12));
        });
    }

    [Fact]
    public void Quotes_that_cannot_be_fitted_are_named()
    {
        static string Error(params FlatHazard[] quotes) => Assert.ThrowsAny<ModelException>(() => Fit(quotes)).Message;

        Assert.Contains("at least one CDS quote", Error());
        Assert.Contains("same maturity", Error(new(5, 0.01), new(5, 0.02)));
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(0.02)]
    [InlineData(1.2)]
    public void The_two_kinds_of_default_add_up_to_the_five_year_quote(double rate)
    {
        var fit = Fit([new(5, rate)]);

        Assert.Equal(1, fit.Model().Survival(5) * fit.JumpSurvival()(5) / Math.Exp(-5 * rate), 1e-6);
    }

    private static FlatHazard[] Quotes(Random random)
    {
        var level = random.Between(0.004, 0.1);
        var slope = random.Between(-0.4, 0.5);
        return [.. Tenors.Select(years => new FlatHazard(years, level * Math.Pow(years / 5, slope)))];
    }

    private static CurveFit Fit(FlatHazard[] quotes) => CurveFit.Calibrate(Filtered, quotes, marketCap: 100, payout: 0.00065);
}
