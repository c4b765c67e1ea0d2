using RiskPipeline.Shared.Hosting;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.SystemTests;

/// <summary>Killing processes and servers loses no acknowledged quote, and seals no wrong figure.</summary>
public sealed class KillTests(StartedServers servers) : OutageTest(servers)
{
    [Fact]
    public async Task Killing_every_role_and_server_in_turn_loses_nothing_and_seals_nothing_wrong()
    {
        Desk.Settings.Remove("Worker:SweepInterval");
        await Desk.Import(Book);
        using ServiceProcess ingestion = new(Desk, "ingestion"), calibration = new(Desk, "calibration"),
            valuation = new(Desk, "valuation"), reporting = new(Desk, "reporting");
        ServiceProcess[] roles = [ingestion, calibration, valuation, reporting];
        await Task.WhenAll(roles.Select(role => role.Ready()));
        var posts = Feed.Over(ingestion, spread => JsonTick(spread), firstSpread: 200);
        var messages = new Feed(firstSpread: 80, async (key, spread) =>
        {
            await Publish(Queues.Quotes, (key, JsonTick(spread, "ZETA")));
            return true;
        });
        Task WaitForMoreQuotes() => Task.WhenAll(posts.WaitForMore(), messages.WaitForMore());

        foreach (var role in roles)
        {
            await WaitForMoreQuotes();
            role.Kill();
            role.Start();
            await role.Ready();
        }

        await Servers.RabbitMq.Kill();
        await ingestion.Ready("degraded");
        await posts.WaitForMore();
        await Servers.RabbitMq.Start();
        await WaitForMoreQuotes();

        await Servers.Postgres.Kill();
        Assert.Equal(503, (int)(await ingestion.Post("quotes", JsonTick(999))).Status);
        await messages.WaitForMore();
        await Servers.Postgres.Start();
        await WaitForMoreQuotes();

        await KillInTheMiddleOfAClose(valuation, reporting, calibration);
        await WaitForMoreQuotes();

        await AssertNothingLost(reporting, [.. await posts.Stop(), .. await messages.Stop()]);
        Assert.All(roles, role => Assert.DoesNotContain(Tests.Support.Servers.Password, role.Log));
        Assert.Contains("No errors", (await Desk.Run("errors", "list")).Output);
    }

    [Fact]
    public async Task The_embedded_service_survives_kills_and_a_second_process_on_its_folder()
    {
        string[] served = ["ConnectionStrings:Postgres", "ConnectionStrings:RabbitMq", "Worker:SweepInterval"];
        Array.ForEach(served, key => Desk.Settings.Remove(key));
        await Desk.Import(Book);
        using ServiceProcess first = new(Desk), second = new(Desk);
        var one = Feed.Over(first, spread => JsonTick(spread), firstSpread: 200);
        var other = Feed.Over(second, spread => JsonTick(spread, "ZETA"), firstSpread: 80);

        await Task.WhenAll(one.WaitForMore(), other.WaitForMore());
        await first.Store("closes", $$"""{"date":"{{Day}}"}""");
        first.Kill();
        second.Kill();
        first.Start();
        second.Start();
        await Task.WhenAll(one.WaitForMore(), other.WaitForMore());
        await Eventually.Get(first.Snapshots, all => all is not []);

        await AssertNothingLost(second, [.. await one.Stop(), .. await other.Stop()]);
    }

    [Fact]
    public async Task Processes_start_before_their_database_migrate_together_and_drain_on_SIGTERM()
    {
        Desk.UseDefaultWorkers();
        Desk.Settings.Remove("Logging:LogLevel:RiskPipeline");
        await Servers.Postgres.Kill();
        using ServiceProcess first = new(Desk), second = new(Desk, "valuation");
        await Task.WhenAll(first.Ready("unready"), second.Ready("unready"));
        await Eventually.Holds(() => first.Log.Contains("PostgreSQL at 127.0.0.1"));
        Assert.Equal(200, (int)(await first.Get("/health/live")).Status);

        await Servers.Postgres.Start();
        await Task.WhenAll(first.Ready(), second.Ready());
        await Desk.Import(Book);
        await first.Store("quotes", JsonTick(0));
        await first.Close(Day);
        await first.Settled();

        var metrics = (await first.Get("/metrics")).Body;
        string[] expected =
        [
            @"quotes_total\S* 1", @"quotes_rejected_total\S* 1", @"units_due\S*valuation\S* 0", @"latency_seconds_count\S* [1-9]",
            @"oldest_result_age_seconds\S* 0", @"close_duration_seconds_count\S* 1",
        ];
        Assert.All(expected, metric => Assert.Matches($"riskpipe_{metric}", metrics));
        using var stream = await first.Http.GetStreamAsync("/api/v1/events", Cancellation);
        Assert.Equal((0, 0), (await first.Terminate(), await second.Terminate()));
        Assert.Equal(0, Desk.Number($"select count(*) from units where due_since is not null"));
        Assert.DoesNotContain(Tests.Support.Servers.Password, first.Log + second.Log);
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", first.Log + second.Log);
    }

    // With valuation dead the close cannot end, so the others are sure to die while it is under way.
    private async Task KillInTheMiddleOfAClose(ServiceProcess valuation, ServiceProcess reporting, ServiceProcess calibration)
    {
        await reporting.Ready();
        valuation.Kill();
        await reporting.Store("closes", $$"""{"date":"{{Day}}"}""");
        await Eventually.Holds(() => Desk.Number($"select count(*) from outcomes where run > 0") > 1);
        reporting.Kill();
        calibration.Kill();
        await Servers.Postgres.Kill();
        await Servers.Postgres.Start();
        Assert.Equal(0, Desk.Number($"select count(*) from reporting.all_results"));

        Array.ForEach([valuation, reporting, calibration], role => role.Start());
        await reporting.Ready();
        await Eventually.Get(reporting.Snapshots, all => all is not []);
    }
}
