using RiskPipeline.Shared.Book;
using static RiskPipeline.Pipeline.Tests.DeskRisk.RiskBook;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.DeskRisk;

/// <summary>The P&amp;L explain puts each change under its cause, and the causes add up.</summary>
public sealed class ExplainTests : DeskTest
{
    public static string[] Causes { get; } =
    [
        "time", "rates", "fx", "credit_spreads", "recoveries", "correlation", "volatilities", "shares_and_accounts", "prices",
        "credit_events", "trades", "settings", "residual",
    ];

    internal static void AssertAddsUp(List<Line> lines) => Assert.All(lines, line =>
    {
        Assert.Equal(line["end"] - line["start"] + line["cash_flow"], Causes.Sum(cause => line[cause]), 1e-5);
        Assert.Equal(0, line["residual"]);
    });

    [Theory]
    [InlineData("time")]
    [InlineData("rates", "zero_rate_pct,USD,5Y,3.8")]
    [InlineData("fx", "fx_rate,EURUSD,,1.15")]
    [InlineData("credit_spreads", "cds_spread_bp,ACME,5Y,230", "index_spread_bp,IX,2029-12-20,150")]
    [InlineData("recoveries", "recovery_pct,ACME,,25")]
    [InlineData("prices", "clean_price_pct,B,,99")]
    [InlineData("credit_events", "default,ACME,,", "recovery_pct,ACME,,20")]
    public async Task On_a_day_when_one_kind_of_input_moves_the_change_is_there_and_in_time(string cause, params string[] moves)
    {
        await Desk.Import([.. Book, MarketOn(Day), MarketOn(NextDay, moves)]);
        var first = await Desk.Close(Day);
        var second = await Desk.Close(NextDay);

        var lines = await Desk.Ask("explain");

        AssertOnly(lines, "time", cause);
        var total = lines.Single(line => line.Is("total", "risky_pv"));
        Assert.Equal(first["total", "risky_pv"], total["start"], 1e-6);
        Assert.Equal(second["total", "risky_pv"], total["end"], 1e-6);
    }

    [Theory]
    [InlineData("trades", $"{TradeHeader},book\nA,cds,ACME,buy,3000000,USD,2024-10-01,2029-12-20,100,prop")]
    [InlineData("settings", "name,currency,asset_correlation_pct\nBANK,USD,70")]
    public async Task Between_two_versions_of_a_date_the_whole_change_has_one_cause(string cause, string correction)
    {
        await Desk.Import([.. Book, MarketOn(Day)]);
        await Desk.Close(Day);
        await Desk.Import(correction);
        await Desk.Close(Day);

        AssertOnly(await Desk.Ask("explain", "--from-version", "1"), cause);
    }

    [Theory]
    [InlineData("correlation", "tranche_upfront_pct", "base_correlation_pct", "tranche_spread_bp")]
    [InlineData("shares_and_accounts", "market_cap", "share_price")]
    [InlineData("volatilities", "swaption_normal_vol_bp", "swaption_vol_pct", "cds_vol_pct", "equity_vol_pct")]
    [Trait("Category", "Slow")]
    public async Task A_correction_to_the_sample_books_quotes_of_one_kind_has_one_cause(string cause, params string[] kinds)
    {
        const string Date = "2025-06-30";
        await Desk.Run("import", Repository.SampleBook, Desk.File($"{FewPaths}\nsensitivities,none"));
        await Desk.Run("close", "--date", Date);
        foreach (var lines in Directory.GetFiles(Repository.SampleBook, "quotes-*.csv").Select(File.ReadAllLines))
        {
            var header = lines[0].Split(',');
            var rows = lines.Select(line => line.Split(','));
            var kind = Array.IndexOf(header, "kind");
            var value = Array.IndexOf(header, "value");
            var moved = rows.Where(row => kinds.Contains(row[kind])).ToList();
            moved.ForEach(row => row[value] = CellText.Text(1.01 * CellText.Number(row[value])!.Value));
            if (moved.Count > 0)
            {
                await Desk.Import(Table(lines[0], [.. moved.Select(row => string.Join(',', row))]));
            }
        }

        await Desk.Run("close", "--date", Date);

        AssertOnly(await Desk.Ask("explain", "--from-version", "1"), cause);
    }

    [Fact]
    public async Task A_coupon_moves_from_the_value_to_the_cash_flow_even_on_a_day_without_a_close()
    {
        string[] days = ["2025-06-18", "2025-06-19", "2025-06-20", "2025-06-23"];
        await Desk.Import([.. Book, .. days.Select(day => MarketOn(day))]);
        await Desk.Close(days[0]);
        await Desk.Close(days[^1]);
        var across = await Desk.Ask("explain");
        await Desk.Close(days[1]);
        await Desk.Close(days[2]);

        var daily = new List<Line>();
        foreach (var day in days[1..])
        {
            daily.AddRange(await Desk.Ask("explain", "--to", day, "--id", "A"));
        }

        // The coupon is 92 days of 100 bp on ten million. The value decays by about 600 a day.
        Assert.Equal([0, -25_555.56, 0], daily.Select(line => Math.Round(line["cash_flow"], 2)));
        Assert.All(daily, line => Assert.InRange(line["change"], -2000, 0));
        Assert.Equal(daily.Sum(line => line["change"]), across.Single(line => line.Is("A", "pv"))["change"], 1e-6);
        Assert.Equal(0, across.Single(line => line.Is("NS", "pv"))["cash_flow"], 1e-6);
        AssertOnly(across, "time");
    }

    [Fact]
    public async Task An_auction_at_the_expected_recovery_makes_no_jump()
    {
        var news = Quotes("2025-02-10,default,ACME,,", "2025-02-10,recovery_pct,ACME,,30");
        await Desk.Import(Entities, Market(), Market(NextDay), Trades(Cds("A")), news);
        await Desk.Close(Day);
        await Desk.Import(Quotes($"{NextDay},auction_recovery_pct,ACME,,30"));
        await Desk.Close(NextDay);

        var line = Assert.Single(await Desk.Ask("explain", "--id", "A"));

        Assert.InRange(line["cash_flow"], 6_900_000, 7_000_000);
        Assert.Equal(0, line["end"]);
        Assert.Equal(0, line["change"], 0.01);
    }

    [Fact]
    public async Task A_trade_that_fails_at_one_end_is_left_out_of_both()
    {
        await Desk.Import(Entities, Market(), Market(NextDay), Trades(Cds("A"), Cds("N", "NEW")));
        await Desk.Import(Quotes($"{NextDay},cds_spread_bp,NEW,5Y,900"));
        await Desk.Close(Day);
        await Desk.Close(NextDay);

        var lines = await Desk.Ask("explain", "--measure", "pv");

        var total = lines.Single(line => line.Is("total", "pv"));
        Assert.Equal(("partial", "leaves out N"), (total.Text("status"), total.Text("reason")));
        Assert.Equal(lines.Single(line => line.Is("A", "pv"))["end"], total["end"]);
        var failed = lines.Single(line => line.Is("N", "pv"));
        Assert.Equal(("failed", ""), (failed.Text("status"), failed.Text("time")));
    }

    private static void AssertOnly(List<Line> lines, params string[] causes)
    {
        AssertAddsUp(lines);
        Assert.Equal(causes.Distinct(), Causes.Where(cause => lines.Exists(line => Math.Abs(line[cause]) > 1e-6)));
    }
}
