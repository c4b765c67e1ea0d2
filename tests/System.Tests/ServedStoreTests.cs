using RiskPipeline.Shared;
using RiskPipeline.Shared.Store;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.SystemTests;

/// <summary>The store on PostgreSQL behaves as the embedded one does.</summary>
public sealed class ServedStoreTests(StartedServers servers) : SystemTest(servers)
{
    [Fact]
    public Task Embedded_and_served_runs_give_the_same_figures() => AssertSameFigures(
        Day,
        Desk.File(Entities),
        Desk.File(Market()),
        Desk.File("netting_set,counterparty,currency,collateral\nNS,BANK,USD,none"),
        Desk.File(TradesWith("netting_set", $"{Cds("A")},NS", $"{Cds("Z", "ZETA", "sell")},NS")));

    [Fact]
    [Trait("Category", "Slow")]
    public Task They_do_so_for_the_sample_book() => AssertSameFigures("2025-06-27", Repository.SampleBook);

    [Fact]
    public async Task A_report_does_not_depend_on_which_unit_was_stored_first()
    {
        const string Scenarios = "scenario,shift,kind,value\nup,relative,spreads,50\nfurther,relative,spreads,100";
        await Desk.Import(Market(), Trades(Cds("A")), Scenarios);
        var before = await Desk.Close(Day);

        foreach (var unit in new[] { "stress/UP", "stress/FURTHER" })
        {
            // PostgreSQL puts a row that it changes after the others, and reads a table that it knows to be small in that order.
            Desk.Execute($"update outcomes set revision = 0 where unit = {unit}; analyze outcomes");

            Assert.Equal(1, Desk.Number($"select count(*) from outcomes where unit = {unit} and revision = 0"));
            Assert.Equal(before.Rows, (await Desk.Report()).Rows);
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_worker_that_freezes_while_it_stores_does_not_keep_quotes_out()
    {
        await Desk.Import(Market());
        using var frozen = new PostgresDatabase(Desk.Settings["ConnectionStrings:Postgres"]!);

        Assert.Throws<UnavailableException>(() => frozen.Write(SequenceLock.Shared, session =>
        {
            Desk.Import(Market("2025-02-12")).GetAwaiter().GetResult();
            return session.Number($"select 1");
        }));

        Assert.Equal(2, Desk.Number($"select count(distinct date) from quotes"));
    }

    [Fact]
    public async Task A_dump_restores_to_a_store_that_goes_on_where_it_was_taken()
    {
        await Desk.Import(Market(), Trades(Cds("A")));
        var first = await Desk.Close(Day);
        string[] login = ["--username", Tests.Support.Servers.User];
        var database = Desk.Settings["ConnectionStrings:Postgres"]!.Split('=')[^1];

        await Servers.Postgres.RunTool("pg_dump", [.. login, "--format=custom", "--file", "FILE", database]);
        await Servers.Postgres.RunTool("createdb", [.. login, "restored"]);
        await Servers.Postgres.RunTool("pg_restore", [.. login, "--single-transaction", "--dbname", "restored", "FILE"]);

        using var restored = await Servers.NewDesk("restored");
        await using var service = await restored.Serve();
        using var original = Desk.OpenStore();
        Assert.NotEqual(original.Read(session => session.Epoch), (await service.Status()).Epoch);
        await service.Store("quotes", JsonTick(210));
        Assert.Equal(210, (await service.Close(Day))["A", "par_spread_bp"], 1e-6);
        Assert.Equal(first.Rows, (await restored.Report("--version", "1")).Rows);
        await restored.Run("verify", "--version", "1");
    }

    [Fact]
    public async Task The_live_view_is_stale_where_it_lags()
    {
        await Desk.Import(Market(), Trades(Cds("A"), Cds("Z", "ZETA")));
        await using (var service = await Desk.Serve())
        {
            await service.Settled();
        }

        var twoMinutesAgo = new MovableClock(DateTimeOffset.UtcNow.AddMinutes(-2));
        await using var feed = await Desk.Serve(twoMinutesAgo.Install, Host.Roles.Ingestion);
        await feed.Store("quotes", JsonTick(210));

        using var store = Desk.OpenStore();
        Assert.Equal(["stale", "ok"], store.Read(session => session.Query(
            $"select status from reporting.live_results where scope = 'trade' and measure = 'pv' order by id",
            row => row.Text())));
    }

    [Fact]
    public async Task Dates_withdrawals_and_history_work_as_they_do_embedded()
    {
        Desk.Settings["History:Interval"] = "00:00:00.05";
        await Desk.Import(Market(), Trades(Cds("A")));
        await using var service = await Desk.Serve();

        await service.Store("quotes", JsonTick(205, date: "2025-12-11"));
        await service.Store("quotes", JsonTick(900, date: "2025-02-12"));
        await service.Store("quotes", "date,kind,name,tenor,status\n2025-02-12,cds_spread_bp,ACME,5Y,withdrawn");

        Assert.Equal(Day, (await service.Status()).BusinessDate);
        Assert.Equal(200, (await service.Settled())["A", "par_spread_bp"], 1e-6);
        await Eventually.Get(() => service.Get("history?measure=pv"), answer => answer.Json.GetArrayLength() > 0);
    }

    [Theory]
    [InlineData("Postgres", "Host=127.0.0.1;Port=PORT;Username=risk;Password=hush", "PostgreSQL at 127.0.0.1:")]
    [InlineData("RabbitMq", "amqp://risk:hush@127.0.0.1:PORT/", "RabbitMQ at 127.0.0.1:")]
    public async Task A_command_says_which_server_is_down(string server, string address, string message)
    {
        Desk.Settings[$"ConnectionStrings:{server}"] = address.Replace("PORT", $"{Shell.FreePort()}");

        var result = await Desk.Try("run", Desk.File(Market()));

        Assert.Equal(3, result.Status);
        Assert.Contains(message, result.Error);
        Assert.DoesNotContain("hush", result.Error);
    }

    private async Task AssertSameFigures(string from, params string[] files)
    {
        using var embedded = new Desk();
        string[] all = ["--from", from, "--all-models"];
        string[] run = ["run", .. files, Desk.File(FastSettings), "--from", from];

        await Task.WhenAll(Desk.Run(run), embedded.Run(run));

        var served = await Desk.Report(all);
        Assert.Equal((await embedded.Report(all)).Rows, served.Rows);
        Assert.Equal(served.Rows.Count, Desk.Number($"select count(*) from reporting.all_results"));
        Assert.Contains("agree to the bit", (await Desk.Run("verify")).Output);
        Assert.False(Directory.Exists(Desk.Data));
    }
}
