using System.Globalization;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

/// <summary>Scheduled closes: their time, the quotes that they wait for, catching up, and closing again.</summary>
public sealed class ScheduleTests : ServiceTest
{
    // The clock starts five minutes before the close in New York, on the day of the book's quotes.
    private readonly MovableClock _clock = new(new DateTimeOffset(2025, 2, 11, 19, 25, 0, TimeSpan.FromHours(-5)));

    public ScheduleTests()
    {
        Desk.Settings["Close:Cron"] = "0 30 19 * * ?";
        Desk.Settings["Close:TimeZone"] = "America/New_York";
        Desk.Settings["Close:Calendar"] = "NYC";
        Desk.Settings["Close:CatchUpAfter"] = "00:00:00";

        // The scheduler sleeps in real time, and sees that the clock has been moved only when the sweep wakes it.
        Desk.Settings["Worker:SweepInterval"] = "00:00:00.05";
    }

    [Fact]
    public async Task The_close_runs_by_itself_for_the_date_in_its_time_zone()
    {
        await using var service = await ServeBook(_clock.Install);
        Assert.Empty(await service.Snapshots());

        _clock.Advance(TimeSpan.FromMinutes(5));

        Assert.Equal(Day, (await Eventually.Get(service.Snapshots, all => all is not [])).Single().Date);
    }

    [Theory]
    [InlineData("0 30 19 * * ?", "2025-03-08T00:30:00Z", "2025-03-09T00:30:00Z", "2025-03-09T23:30:00Z")]
    [InlineData("0 30 2 * * ?", "2025-03-08T07:30:00Z", "2025-03-09T07:00:00Z", "2025-03-10T06:30:00Z")]
    [InlineData("0 30 1 * * ?", "2025-11-01T05:30:00Z", "2025-11-02T05:30:00Z", "2025-11-03T06:30:00Z")]
    public void The_schedule_follows_daylight_saving(string cron, params string[] times)
    {
        var schedule = new CloseSchedule(cron, TimeZones.Find("America/New_York")!);
        var utc = Array.ConvertAll(times, time => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).UtcDateTime);

        Assert.Equal(utc[1..], utc[..^1].Select(time => schedule.NextAfter(time)!.Value));
    }

    [Theory]
    [InlineData(false, "cds_spread_bp,BANK,5Y,150")]
    [InlineData(false, "zero_rate_pct,USD,1Y,3", "cds_spread_bp,ACME,5Y,200")]
    [InlineData(true, "cds_spread_bp,ZETA,5Y,80", "cds_spread_bp,ACME,5Y,200")]
    [InlineData(true, "default,ZETA,,", "cds_spread_bp,ACME,5Y,200")]
    public async Task A_close_waits_for_most_of_the_names_that_are_held_and_still_quoted(bool isEnough, params string[] quotes)
    {
        await Desk.Import(
            Market("2025-02-10"),
            Quotes(["2025-01-10,cds_spread_bp,OLD,5Y,90", .. quotes.Select(quote => $"{Day},{quote}")]),
            Trades(Cds("A"), Cds("Z", "ZETA"), Cds("O", "OLD")));
        using var store = Desk.OpenStore();

        var coverage = store.Read(session =>
            MarketCoverage.Of(session, new BookReader().At(session, 1), Head.Read(session), new(2025, 2, 11)));

        Assert.Equal(isEnough, coverage.IsEnough);
    }

    [Fact]
    public async Task A_day_without_quotes_of_the_book_is_stale_live_and_in_a_close()
    {
        const string NextDay = "2025-02-12";
        await using var service = await ServeBook();

        await service.Store("quotes", Tick(150, "BANK", NextDay));
        var live = await service.Settled();
        var close = await service.Close(NextDay);
        await service.Store("quotes", Tick(80, "ZETA", NextDay));

        Assert.All([live, close], report => Assert.Equal(
            ("stale", $"nothing that the book holds is quoted on {NextDay}"),
            (report.Row("A", "pv").Status, report.Row("A", "pv").Reason)));
        Assert.Equal("ok", (await service.Settled()).Row("A", "pv").Status);
        Assert.Equal("ok", (await service.Close(NextDay)).Row("A", "pv").Status);
    }

    [Fact]
    public async Task The_business_date_cannot_be_set_to_the_future()
    {
        await using var service = await ServeBook(_clock.Install);

        var answer = await service.Send(HttpMethod.Put, "business-date", """{"date":"2025-02-13"}""");

        Assert.Contains("2025-02-13 is in the future", answer.Detail);
        Assert.Equal(Day, (await service.Status()).BusinessDate);
    }

    [Fact]
    public async Task Missed_closes_are_caught_up_in_order_and_once_by_several_nodes()
    {
        await using (await ServeBook(_clock.Install))
        {
            await Eventually.Holds(() => Desk.Number($"select count(scheduled_until) from head") == 1);
        }

        _clock.Advance(TimeSpan.FromDays(9));
        await Desk.Import("calendar,holiday\nNYC,2025-02-17", Market("2025-02-12"), Market("2025-02-18"));
        await using var first = await Desk.Serve(_clock.Install);
        await using var second = await Desk.Serve(_clock.Install);

        // The 19th is due as well, and waits for its quotes.
        await Eventually.Get(first.Snapshots, all => all.Length >= 5);
        Assert.Empty((await first.Status()).ClosesUnderWay);
        await second.Store("quotes", Market("2025-02-19"));
        var snapshots = await Eventually.Get(first.Snapshots, all => all.Length >= 6);

        Assert.Equal(
            ["11", "12", "13", "14", "18", "19"], snapshots.OrderBy(snapshot => snapshot.SealedAt)
                .Select(snapshot => snapshot.Date[^2..]));
        Assert.Equal(6, Desk.Number($"select max(id) from closes"));
    }

    [Fact]
    public async Task A_correction_marks_what_it_touches_and_only_the_newest_is_closed_again_after_the_interval()
    {
        Desk.Settings["Close:Cron"] = "off";
        await using var service = await ServeBook(_clock.Install);
        await service.Store("quotes", Market("2025-02-07"));
        foreach (var date in new[] { "2025-02-07", "2025-02-10", Day })
        {
            await service.Close(date);
        }

        async Task<string> State() => string.Join(' ', (await service.Snapshots())
            .Select(snapshot => $"{snapshot.Date[^2..]}v{snapshot.Version}{(snapshot.Outdated ? "!" : "")}"));

        await service.Store("quotes", Quotes("2025-02-10,recovery_pct,ACME,,30"));
        Assert.Equal("07v1 10v1! 11v1!", await State());
        Assert.Equal("changed: recovery quotes of ACME", (await service.Snapshots())[1].OutdatedReason);
        _clock.Advance(TimeSpan.FromMinutes(15));
        Assert.Equal("07v1 10v1! 11v1! 11v2", await Eventually.Get(State, state => state.Contains("v2")));

        await service.Store("quotes", Tick(210));
        Assert.Equal("07v1 10v1! 11v1! 11v2!", await State());
        _clock.Advance(TimeSpan.FromMinutes(15));
        await Eventually.Get(State, state => state.Contains("v3"));
        Assert.True(await service.Snapshots() is [.., var second, var third] && third.SealedAt >= second.SealedAt.AddMinutes(15));
    }
}
