using System.Net;
using RiskPipeline.Host;
using RiskPipeline.Shared.Store;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

/// <summary>What an operator sees and can do when work does not end: lagging figures, cancelled closes, and restores.</summary>
public sealed class TroubleTests : ServiceTest
{
    private const string OnTheDay = $$"""{"date":"{{Day}}"}""";

    [Fact]
    public async Task A_live_figure_that_lags_by_a_minute_is_stale_and_so_are_its_totals()
    {
        var clock = new MovableClock(DateTimeOffset.UtcNow.AddMinutes(-2));
        await (await ServeBook(clock.Install)).DisposeAsync();
        await using var front = await Desk.Serve(clock.Install, Roles.Ingestion | Roles.Reporting);
        async Task<string> Statuses() =>
            string.Join(' ', (await front.Results("measure=pv")).Rows.OrderBy(row => row.Id, StringComparer.Ordinal)
                .Select(row => $"{row.Id}:{row.Status}"));

        await front.Store("quotes", Tick(210));
        Assert.Equal("A:ok Z:ok total:ok", await Statuses());
        clock.Advance(TimeSpan.FromMinutes(2));
        Assert.Equal("A:stale Z:ok total:stale", await Statuses());
        Assert.Equal("A", Assert.Single(StaleValuesInTheView()));

        await using var worker = await Desk.Serve(clock.Install, Roles.Calibration | Roles.Valuation);
        await front.Settled();
        Assert.Equal("A:ok Z:ok total:ok", await Statuses());
        Assert.Empty(StaleValuesInTheView());
    }

    [Fact]
    public async Task A_cancelled_close_leaves_nothing_and_the_date_can_be_closed_again()
    {
        await Desk.Import(Market(), Trades(Cds("A")));
        await using (var service = await Desk.Serve(roles: Roles.All & ~Roles.Valuation))
        {
            await service.Store("closes", OnTheDay);
            await Eventually.Holds(() => Desk.Number($"select count(*) from outcomes where run > 0") > 1);

            await Desk.Run("cancel", "--date", Day, "--reason", "the wrong book");

            Assert.Empty((await service.Status()).ClosesUnderWay);
            Assert.Equal(HttpStatusCode.Conflict, (await service.Post("closes/cancel", OnTheDay)).Status);
            await service.Store("closes", OnTheDay);
            Assert.Equal(HttpStatusCode.OK, (await service.Post("closes/cancel", OnTheDay)).Status);
        }

        Assert.Equal(0, Desk.Number($"select count(*) from outcomes where run > 0"));
        Assert.Equal(0, Desk.Number($"select closes_under_way from pipeline"));
        Assert.Contains(await Desk.Ask("audit"), line => line.Text("reason") == "the wrong book");
        Assert.Equal(1, (await Desk.Close(Day)).Rows[0].Version);
    }

    [Fact]
    public async Task Each_restore_of_a_backup_has_an_epoch_of_its_own()
    {
        static string Epoch(Desk desk)
        {
            using var store = desk.OpenStore();
            return store.Read(session => session.Epoch);
        }

        await Desk.Import(Market());
        var epoch = Epoch(Desk);
        using Desk first = new(), second = new();
        await Desk.Run("backup", first.Data);
        Directory.CreateDirectory(second.Data);
        File.Copy(SqliteDatabase.PathIn(first.Data), SqliteDatabase.PathIn(second.Data));

        Assert.Equal(epoch, Epoch(Desk));
        Assert.Distinct([epoch, Epoch(first), Epoch(second)]);
    }

    [Fact]
    public async Task A_process_under_which_the_store_goes_back_takes_nothing_more()
    {
        await using var service = await ServeBook();
        await service.Store("quotes", Tick(210));
        await service.Settled();

        Desk.Execute($"update head set sequence = sequence - 1");

        Assert.Contains("has gone back from batch 2 to 1", (await service.Post("quotes", Tick(220))).Detail);
        Desk.Execute($"update head set sequence = sequence + 5");
        await service.Ready("unready");
    }

    private List<string> StaleValuesInTheView()
    {
        using var store = Desk.OpenStore();
        return store.Read(session => session.Query(
            $"select id from live_results where measure = 'pv' and status = 'stale'", row => row.Text()));
    }
}
