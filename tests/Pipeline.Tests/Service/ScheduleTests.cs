using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

public sealed class ScheduleTests : ServiceTest
{
    // Five minutes before the close in New York, on the day of the book's quotes.
    private readonly MovableClock _clock = new(new DateTimeOffset(2025, 2, 11, 19, 25, 0, TimeSpan.FromHours(-5)));

    public ScheduleTests()
    {
        (Desk.Settings["Close:Cron"], Desk.Settings["Close:TimeZone"]) = ("0 30 19 * * ?", "America/New_York");
        (Desk.Settings["Close:Calendar"], Desk.Settings["Close:CatchUpAfter"]) = ("NYC", "00:00:00");
    }

    [Fact]
    public async Task The_close_runs_by_itself_for_the_date_in_its_time_zone()
    {
        await using var service = await ServeBook(_clock.Install);
        Assert.Empty(await service.Snapshots());

        _clock.Advance(TimeSpan.FromMinutes(5));

        Assert.Equal(Day, (await Eventually.Get(service.Snapshots, all => all is not [])).Single().Date);
    }

    [Fact]
    public async Task Missed_closes_are_caught_up_in_order_and_once_by_several_nodes()
    {
        Desk.Settings["Worker:SweepInterval"] = "00:00:00.05";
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
            ["11", "12", "13", "14", "18", "19"], snapshots.OrderBy(each => each.SealedAt).Select(each => each.Date[^2..]));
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
            .Select(each => $"{each.Date[^2..]}v{each.Version}{(each.Outdated ? "!" : "")}"));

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
