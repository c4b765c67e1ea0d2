using System.Net;

namespace RiskPipeline.SystemTests;

/// <summary>A process that freezes, or a disk that fills, loses no acknowledged quote and stalls no other process.</summary>
public sealed class FreezeTests(StartedServers servers) : OutageTest(servers)
{
    private const int Freezes = 6;

    [Fact]
    public async Task While_one_process_of_a_role_is_frozen_another_does_its_work()
    {
        var random = new Random(1);
        Desk.Settings["Worker:SweepInterval"] = "00:00:00.1";
        await Desk.Import(Book);
        using ServiceProcess healthy = new(Desk), worker = new(Desk, "calibration,valuation,reporting");
        await Task.WhenAll(healthy.Ready(), worker.Ready());
        var posts = Feed.Over(healthy, spread => JsonTick(spread), firstSpread: 200);

        for (var freeze = 1; freeze <= Freezes; freeze++)
        {
            if (freeze == Freezes)
            {
                await healthy.Store("closes", $$"""{"date":"{{Tables.Day}}"}""");
            }

            await Task.Delay(random.Next(200), Cancellation);
            await worker.Signal("STOP");
            await posts.WaitForMore();
            var accepted = (await healthy.Status()).AcceptedSequence;
            await Eventually.Get(healthy.Status, status => status.ValuedSequence >= accepted && status.ClosesUnderWay is []);
            await worker.Signal("CONT");
        }

        await AssertNothingLost(healthy, await posts.Stop());
    }

    [Fact]
    public async Task A_frozen_ingestion_process_loses_none_of_its_quotes_and_the_other_goes_on()
    {
        var random = new Random(2);
        Desk.Settings["Worker:SweepInterval"] = "00:00:00.1";
        await Desk.Import(Book);
        using ServiceProcess healthy = new(Desk), frozen = new(Desk, "ingestion");
        await Task.WhenAll(healthy.Ready(), frozen.Ready());
        await healthy.Close(Tables.Day);
        var posts = Feed.Over(healthy, spread => JsonTick(spread), firstSpread: 200);
        var others = Feed.Over(frozen, spread => JsonTick(spread, "ZETA"), firstSpread: 80);

        for (var freeze = 0; freeze < 2; freeze++)
        {
            await others.WaitForMore();
            await Task.Delay(random.Next(100), Cancellation);
            await frozen.Signal("STOP");
            await posts.WaitForMore();
            await frozen.Signal("CONT");
        }

        await AssertNothingLost(healthy, [.. await posts.Stop(), .. await others.Stop()]);
    }

    [Fact]
    public async Task A_store_that_cannot_be_written_is_unready_and_takes_no_quote_until_it_can()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It fills the disk by Linux's limit on the size of a file.");
        string[] served = ["ConnectionStrings:Postgres", "ConnectionStrings:RabbitMq", "Worker:SweepInterval"];
        Array.ForEach(served, key => Desk.Settings.Remove(key));
        await Desk.Import(Book);

        // Unless its signal is ignored, a write past the limit would kill the process rather than fail.
        using var service = new ServiceProcess(Desk, wrapper: ["sh", "-c", "trap '' XFSZ; exec \"$@\"", "sh"]);
        Task LimitFiles(string bytes) => Shell.Run("prlimit", "--pid", $"{service.Process.Id}", $"--fsize={bytes}:");
        await service.Ready();
        await service.Close(Tables.Day);
        var posts = Feed.Over(service, spread => JsonTick(spread), firstSpread: 200);
        await posts.WaitForMore();

        await LimitFiles("0");
        await service.Ready("unready");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await service.Post("quotes", JsonTick(999))).Status);
        Assert.Matches(@"riskpipe_requests_unavailable_total\S* [1-9]", (await service.Get("/metrics")).Body);
        await LimitFiles("unlimited");
        await service.Ready();
        await posts.WaitForMore();

        await AssertNothingLost(service, await posts.Stop());
    }
}
