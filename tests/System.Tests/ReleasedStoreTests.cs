using System.IO.Compression;
using System.Text;
using Npgsql;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.SystemTests;

/// <summary>Stores that releases have written, by infra/record-stores.sh. They are never written again.</summary>
public sealed class ReleasedStoreTests(StartedServers servers) : SystemTest(servers)
{
    private static readonly string Stores = Path.Combine(Repository.Root, "tests", "System.Tests", "Stores");

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Stores).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task An_embedded_store_opens_whole(string release)
    {
        using var desk = new Desk();
        Directory.CreateDirectory(desk.Data);
        await File.WriteAllBytesAsync(SqliteDatabase.PathIn(desk.Data), Unpacked(release, "sqlite.db.gz"), Cancellation);

        await AssertIsWhole(desk, release);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_postgresql_store_opens_whole(string release)
    {
        var database = $"release_{release.Replace('.', '_')}";
        await Execute("postgres", $"create database {database}");
        await Execute(database, Encoding.UTF8.GetString(Unpacked(release, "postgres.sql.gz")));
        using var desk = await Servers.NewDesk(database);

        await AssertIsWhole(desk, release);
    }

    [Fact]
    public async Task A_close_that_release_1_left_under_way_is_finished_once_its_workers_have_stopped()
    {
        await Execute("postgres", "create database interrupted");
        await Execute("interrupted", Encoding.UTF8.GetString(Unpacked("1.0.0", "postgres.sql.gz")));
        await Execute("interrupted", """
            insert into public.workers values ('worker', now() + interval '1 hour');
            insert into public.closes (id, date, sequence, build, processor, settings, started_at, checked_at, announced)
                select 4, '2025-07-02', sequence, build, processor, settings, now(), sequence, false
                from public.closes where id = 3;
            insert into public.units (run, unit, stage, due_since, claimed_by, crashes)
                values (4, 'plan/', 0, null, null, 0), (4, 'cds-value/ACME', 3, 2, 'worker', 1);
            """);
        using var desk = await Servers.NewDesk("interrupted");

        Assert.Contains("is in use by riskpipe 1.0.0", (await desk.Try("report")).Error);
        await Execute("interrupted", "update public.workers set alive_until = now()");
        await using var service = await desk.Serve();

        await Eventually.Get(service.Snapshots, all => all[^1].Date == "2025-07-02");
        Assert.Equal(0, desk.Number($"select count(*) from units where run = 4"));
        await desk.Run("verify", "--date", "2025-07-02");
    }

    private static async Task AssertIsWhole(Desk desk, string release)
    {
        async Task<string> Report(params string[] options) =>
            (await desk.Run(["report", "--all-models", "--format", "csv", .. options])).Output;
        async Task<string> Both() =>
            await Report("--from", "2025-06-30") + await Report("--date", "2025-07-01", "--version", "1");

        Assert.Equal(Encoding.UTF8.GetString(Unpacked(release, "report.csv.gz")), await Both());
        Assert.Contains(await desk.Ask("lineage", "--id", "CDS-1"), line => line.Text("source") == "correction.csv");
        Assert.Equal(1, desk.Number($"select count(*) from rejected_quotes"));
        Assert.All(await desk.Ask("sign-offs"), line => Assert.Equal("open", line.Text("state")));
        var correction = Assert.Single(await desk.Ask("audit"), line => line.Text("subject") == "correction.csv");
        Assert.Equal(release == "1.0.0", correction.Text("actor") == "");

        // Its inputs still make a close, and a CDS is worth what it was.
        var before = await desk.Report();
        await desk.Import(Tables.Quotes("2025-07-01,cds_spread_bp,DEALER,5Y,70"));
        var after = await desk.Close("2025-07-01");
        Assert.Equal(3, after.Rows[0].Version);
        Assert.Equal(before["CDS-1", "pv"], after["CDS-1", "pv"], 0.01);

        desk.Execute($"insert into migrations values ('99990101000000_Later', '99')");
        Assert.Contains("was written by a newer riskpipe", (await desk.Try("report")).Error);
    }

    private static byte[] Unpacked(string release, string file)
    {
        using var packed = new GZipStream(File.OpenRead(Path.Combine(Stores, release, file)), CompressionMode.Decompress);
        using var content = new MemoryStream();
        packed.CopyTo(content);
        return content.ToArray();
    }

    private async Task Execute(string database, string script)
    {
        await using var source = NpgsqlDataSource.Create(Servers.ConnectionString(database));
        await using var command = source.CreateCommand(script);
        await command.ExecuteNonQueryAsync(Cancellation);
    }
}
