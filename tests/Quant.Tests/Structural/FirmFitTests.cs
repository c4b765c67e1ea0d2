using System.Text.Json;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.Tests.Structural;

public class FirmFitTests
{
    private static readonly FirmQuotes Yesterday = new(new(2000, 1890), Rate: 0.015, [new(5.1, 0.02)], MarketCap: 100);
    private static readonly StartOfDayFit Start = StartOfDayFit.Calibrate(Yesterday, new());

    [Theory]
    [MemberData(nameof(Seeded.Seeds), MemberType = typeof(Seeded))]
    public void Both_fits_reprice_their_quotes_however_far_the_market_moves(int seed)
    {
        var random = new Random(seed);
        FirmQuotes Draw() => new(
            new(random.Between(1030, 1120), 1000),
            Rate: random.Between(-0.002, 0.05),
            [new(5, random.Between(0.002, 0.08))],
            MarketCap: random.Between(20, 100));
        var (before, now) = (Draw(), Draw());

        var start = StartOfDayFit.Calibrate(before, new());
        var tick = TickFit.Calibrate(start, now);

        Assert.Equal(before.Book.Assets / before.Book.Debt, start.Model().Mean(Math.Exp), 1e-10);
        foreach (var (model, quotes) in new[] { (start.Model(), before), (tick.Model(), now) })
        {
            Assert.Equal(quotes.Cds[0].Spread, model.CdsSpread(5, 0.6), 1e-9);
            Assert.Equal(quotes.MarketCap, model.Equity, 1e-10);
        }
    }

    [Fact]
    public void Unchanged_quotes_tilt_nothing()
    {
        var tick = TickFit.Calibrate(Start, Yesterday);

        Assert.Null(tick.Repair);
        Assert.Equal(0, tick.Tilt.Weights[0], 1e-7);
        Assert.Equal(1, tick.Firm.Barrier / Start.Firm.Barrier, 1e-9);
        Assert.Equal(0, ShareTilt.Calibrate(Start, Yesterday.MarketCap).Strength, 1e-6);
    }

    [Fact]
    public void A_new_rate_and_balance_sheet_are_taken_as_the_next_start_of_day_takes_them()
    {
        var today = Yesterday with { Rate = 0.0003, Book = new(2000, 1900) };

        var (tick, tomorrow) = (TickFit.Calibrate(Start, today), StartOfDayFit.Calibrate(today, new()));

        Assert.Equal(tomorrow.Firm.Volatility, tick.Firm.Volatility);
        Assert.Equal(tomorrow.Model().Mean(x => x), tick.Model().Mean(x => x), 1e-10);
    }

    [Fact]
    public void A_small_move_keeps_the_volatility_and_a_large_one_refits_it()
    {
        Assert.Equal(Start.Firm.Volatility, At(0.022).Firm.Volatility);
        Assert.Contains("volatility was refitted", At(0.005).Repair);
        Assert.InRange(At(0.005).WorstError(), 0, 1e-9);
    }

    [Theory]
    [InlineData(0.004)]
    [InlineData(0.15)]
    public void The_fit_is_continuous_where_the_repair_begins(double far)
    {
        var near = 0.02;
        Assert.NotNull(At(far).Repair);
        while (Math.Abs(far - near) > 1e-8)
        {
            var middle = (near + far) / 2;
            (near, far) = At(middle).Repair is null ? (middle, far) : (near, middle);
        }

        Assert.Equal(At(near).Model().Survival(1), At(far).Model().Survival(1), 1e-6);
        Assert.Equal(At(near).Firm.Volatility, At(far).Firm.Volatility, 1e-7);
    }

    [Fact]
    public void A_curve_that_the_model_cannot_match_keeps_five_years_and_reports_the_rest()
    {
        double[] years = [30, 0.25, 0.5, 1, 2, 3, 4, 5, 6, 7, 10, 15, 20];

        var tick = TickFit.Calibrate(Start, Yesterday with { Cds = [.. years.Select(each => new CdsPoint(each, 0.02))] });

        var model = tick.Model();
        Assert.Equal(0.02, model.CdsSpread(5, 0.6), 1e-9);
        Assert.Equal(years.Max(each => Math.Abs(model.CdsSpread(each, 0.6) - 0.02)), tick.WorstError(), 1e-12);
        Assert.Contains("cannot match the whole CDS curve", tick.Repair);

        // The residuals are the law's own, not those of a quadrature too coarse for it.
        var fine = model.Law.On(new(Width: 5e-4, []));
        Assert.Equal(model.CdsSpread(0.25, 0.6), new FirmCds(model.Firm, 0.6).Spread(0.25, fine), 1e-6);
    }

    [Fact]
    public void Fits_survive_JSON_to_the_bit()
    {
        static T Stored<T>(T fit) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(fit))!;
        var tick = At(0.005);

        Assert.Equal(Start, Stored(Start));
        Assert.Equal(JsonSerializer.Serialize(tick), JsonSerializer.Serialize(Stored(tick)));
        Assert.Equal(tick.Model().Equity, Stored(tick).Model().Equity);
    }

    [Fact]
    public void Quotes_that_cannot_be_fitted_are_named()
    {
        static string Error(Func<object> fit) => Assert.ThrowsAny<ModelException>(fit).Message;
        var quote = Yesterday.Cds[0];

        Assert.Contains("total debt", Error(() => StartOfDayFit.Calibrate(Yesterday with { Book = new(9, 10) }, new())));
        Assert.Contains("5.1-year CDS spread", Error(() => StartOfDayFit.Calibrate(Yesterday, new() { SignalStrength = 1 })));
        Assert.Contains("at least one CDS quote", Error(() => TickFit.Calibrate(Start, Yesterday with { Cds = [] })));
        Assert.Contains("same maturity", Error(() => TickFit.Calibrate(Start, Yesterday with { Cds = [quote, quote] })));
        Assert.Contains("too far", Error(() => ShareTilt.Calibrate(Start, 5)));
    }

    private static TickFit At(double spread) => TickFit.Calibrate(Start, Yesterday with { Cds = [new(5.1, spread)] });
}
