using System.Collections.Concurrent;
using System.Diagnostics;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

/// <summary>How the live results follow quotes, the business date and a new build.</summary>
public sealed class LiveResultTests : ServiceTest
{
    [Fact]
    public async Task A_quote_on_one_name_reruns_only_what_depends_on_it()
    {
        await using var service = await ServeBook();
        await service.Store("netting-sets", "netting_set,counterparty,currency,collateral\nNA,BANK,USD,none\nNZ,BANK,USD,none");
        await service.Store("trades", TradesWith("netting_set", $"{Cds("A")},NA", $"{Cds("Z", "ZETA")},NZ"));
        await service.Settled();

        var tick = await service.Store("quotes", Tick(210));
        var live = await service.Settled();

        using var store = Desk.OpenStore();
        var rerun = store.Read(session => session.Query($"select unit from units where valued_at = {tick}", row => row.Text()));
        Assert.Equal(["ACME", "NA"], rerun.Select(unit => unit.Split('/')[1]).Distinct().Order());
        Assert.Equal((tick, tick), (live.Row("A", "pv").Sequence, live.Row("NA", "cva").Sequence));
        Assert.True(live.Row("Z", "pv").Sequence < tick && live.Row("total", "pv").Sequence < tick);
        Assert.Equal(210, live["A", "par_spread_bp"], 1e-6);
    }

    [Fact]
    public async Task The_first_quote_of_a_name_reaches_the_trade_that_waited_for_it()
    {
        await using var service = await ServeBook();
        await service.Store("trades", Trades(Cds("N", "NEW")));
        Assert.Equal("failed", (await service.Settled()).Row("N", "pv").Status);

        await service.Store("quotes", Tick(70, "NEW"));

        Assert.Equal(70, (await service.Settled())["N", "par_spread_bp"], 1e-6);
    }

    [Fact]
    public async Task Live_figures_are_those_of_a_close_on_the_same_quotes()
    {
        await using var service = await Desk.Serve();

        await Desk.Run("replay", Repository.SampleBook, Desk.File(FastSettings), "--speed", "0", "--url", service.Url);

        var live = await service.Settled();
        Assert.Equal(live.Figures, (await service.Close("2025-06-30")).Figures.Intersect(live.Figures));
        Assert.All(["CDS-1", "TRANCHE-0-3", "COCO-SHARES", "NS-BROKER", "total"], id => Assert.NotEqual(0, live[id, "pv"]));
        Assert.Null(live.Rows.First(row => row is { Id: "TRANCHE-0-3", Measure: "cs01" }).RiskFactor);
    }

    [Theory]
    [InlineData("2052-02-11", "rejected")]
    [InlineData("2025-12-11", "flagged")]
    public async Task A_mistyped_date_does_not_move_the_business_date(string typo, string list)
    {
        await using var service = await ServeBook();

        var answer = await service.Post("quotes", Tick(210, date: typo));

        Assert.Equal(2, answer.Json.GetProperty(list)[0].GetProperty("row").GetInt32());
        Assert.Equal(Day, (await service.Status()).BusinessDate);
        Assert.Equal(200, (await service.Settled())["A", "par_spread_bp"], 1e-6);
    }

    [Fact]
    public async Task The_business_date_follows_the_quotes_and_their_withdrawal_unless_it_is_set()
    {
        await using var service = await ServeBook();
        async Task<string> Dates() => string.Join(' ', (await service.Settled()).Rows.Select(row => $"{row.Date:O}").Distinct());

        await service.Store("quotes", Tick(210, date: "2025-02-12"));
        Assert.Equal("2025-02-12", await Dates());
        await service.Store("quotes", "date,kind,name,tenor,status\n2025-02-12,cds_spread_bp,ACME,5Y,withdrawn");
        Assert.Equal(Day, await Dates());
        await service.Store("quotes", Market("2025-06-02"));
        Assert.Equal("2025-06-02", await Dates());
        await service.Send(HttpMethod.Put, "business-date", """{"date":"2025-02-13"}""");
        Assert.Equal("2025-02-13", await Dates());
        await service.Send(HttpMethod.Put, "business-date", """{"date":null}""");
        Assert.Equal("2025-06-02", await Dates());
    }

    [Fact]
    public async Task A_new_build_values_everything_again_and_the_old_one_steps_aside()
    {
        await using var old = await ServeBook();
        var before = await old.Results();

        await using var upgraded = await Desk.Serve(services => ProbeStep.Add(services));

        await old.Ready("unready");
        Assert.Equal(before["A", "pv"], (await upgraded.Settled())["A", "pv"]);
        Assert.True((await upgraded.Results()).Has(ProbeStep.Id));
    }

    [Fact]
    public async Task A_trace_leads_from_the_post_to_the_stored_values()
    {
        await using var service = await ServeBook();
        var trace = ActivityTraceId.CreateRandom();
        var spans = new ConcurrentBag<string>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = _ => true,
            Sample = (ref options) => options.Parent.TraceId == trace ? ActivitySamplingResult.AllDataAndRecorded : default,
            ActivityStopped = span => spans.Add(span.TraceId == trace ? span.DisplayName : ""),
        };
        ActivitySource.AddActivityListener(listener);

        // A wake-up that comes while another is waiting is merged into the other's trace, so the post may need repeating.
        await Eventually.Get(
            async () =>
            {
                await service.Post("quotes", Tick(210), ("traceparent", $"00-{trace}-{ActivitySpanId.CreateRandom()}-01"));
                await service.Settled();
                return string.Join(", ", spans.Distinct());
            },
            seen => new[] { "store inputs", "riskpipe-calibration run and store", "riskpipe-valuation run and store" }
                .All(seen.Contains));
    }

    [Fact]
    public async Task History_keeps_samples_for_the_retention_period()
    {
        var clock = new MovableClock();
        Desk.Settings["History:Interval"] = "00:00:00.05";
        await using var service = await ServeBook(clock.Install);
        async Task<List<(DateTime At, double Value)>> Samples() =>
        [
            .. (await service.Get("history?id=total&measure=pv")).Json.EnumerateArray()
                .Select(sample => (sample.GetProperty("sampled_at").GetDateTime(), sample.GetProperty("value").GetDouble())),
        ];
        var first = (await service.Results())["total", "pv"];
        var old = (await Eventually.Get(Samples, samples => samples is [.., var last] && last.Value == first))[^1];

        clock.Advance(TimeSpan.FromDays(4));
        await service.Store("quotes", Tick(210));
        var second = (await service.Settled())["total", "pv"];
        Assert.Contains(old, await Eventually.Get(Samples, samples => samples[^1].Value == second));
        clock.Advance(TimeSpan.FromDays(4));

        Assert.Equal(second, (await Eventually.Get(Samples, samples => !samples.Contains(old)))[^1].Value);
    }
}
