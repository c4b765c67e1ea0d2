using System.Data;
using System.Data.Common;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Npgsql;
using RiskPipeline.Shared.Store;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.SystemTests;

/// <summary>The SQL views are as documented, and their reader can do nothing but read them.</summary>
public sealed partial class ViewTests(StartedServers servers) : SystemTest(servers)
{
    private const string Hostile = "'; drop table";

    [Fact]
    public async Task The_views_are_as_documented_and_the_same_in_both_databases()
    {
        using var embedded = new Desk();
        var report = await Fill(Desk);
        await Fill(embedded);
        await using var postgres = await AsReader();
        await using var sqlite = new SqliteConnection("Data Source=:memory:;Pooling=False");
        await sqlite.OpenAsync(Cancellation);
        Rows(sqlite, $"attach '{SqliteDatabase.PathIn(embedded.Data)}' as reporting");
        var documented = DocumentedView().Matches(await File.ReadAllTextAsync(InRepository("docs/views.md"), Cancellation))
            .ToDictionary(view => view.Groups[1].Value, view => view.Groups[2].Value);

        Assert.Equal(
            Rows(postgres, "select viewname from pg_views where schemaname = 'reporting'").Order(), documented.Keys.Order());
        foreach (var (view, columns) in documented)
        {
            Assert.All<DbConnection>([postgres, sqlite], store => Assert.Equal(columns, Columns(store, view)));

            // Columns that depend on when and where the run took place are not compared.
            var comparable = string.Join(", ", columns.Split(", ").Where(column => !RunDependentColumn().IsMatch(column)));
            var query = view switch
            {
                "intraday" => "select distinct scope from reporting.intraday",
                "audit_log" => $"select {comparable} from reporting.audit_log where coalesce(subject, '') not like '%.csv'",
                _ => $"select {comparable} from reporting.{view}",
            };
            Assert.NotEmpty(Rows(postgres, query));
            Assert.Equal(Rows(postgres, query).Order(), Rows(sqlite, query).Order());
        }

        Assert.Equal(report.Rows.Count, Rows(postgres, "select id from reporting.results").Count);
        Assert.Equal(
            [FormattableString.Invariant($"2|{Hostile}|ACME|10000000|USD|{report[Hostile, "pv"]}")],
            Rows(postgres, "select version, id, name, notional, currency, pv from reporting.trades where status = 'ok'"));
        Assert.Equal(["210"], Rows(postgres, "select value from reporting.latest_quotes where name = 'ACME'"));
        Assert.Equal(["999"], Rows(postgres, "select value from reporting.all_quotes where withdrawn"));
        Assert.Equal(["1|void", "2|signed"], Rows(postgres, "select version, state from reporting.snapshots order by version"));
        Assert.Equal(4, (await Desk.Ask("audit", "--actor", "ANA", "--date", Day, "--from", Day, "--limit", "4")).Count);
        Assert.NotEmpty(await Desk.Ask("price-differences"));
        Assert.Single(await Desk.Ask("approvals"));
        Assert.Contains("only appended", Assert.Throws<PostgresException>(() => Desk.Execute($"delete from actions")).Message);
    }

    [Fact]
    public async Task The_reader_runs_every_query_of_grafana_and_can_do_nothing_else()
    {
        await Fill(Desk);
        await using var reader = await AsReader();
        var queries = Directory.GetFiles(InRepository("infra/grafana/dashboards"))
            .Select(File.ReadAllText).SelectMany(GrafanaQueries);

        Assert.Equal(14, queries.Count());
        Assert.All(queries, query => Assert.NotEmpty(Rows(reader, query
            .Replace("${close:sqlstring}", $"'{Day}'").Replace("$__timeFilter(sampled_at)", "sampled_at <= now()"))));
        Assert.All(
            ["select * from quotes", "select * from outcomes", "delete from reporting.intraday", "create table reporting.t ()"],
            query => Assert.Equal(
                PostgresErrorCodes.InsufficientPrivilege, Assert.Throws<PostgresException>(() => Rows(reader, query)).SqlState));
    }

    /// <summary>
    /// Two versions of a close, live results, a failed trade, a rejected and a withdrawn quote, and each control.
    /// </summary>
    private static async Task<Report> Fill(Desk desk)
    {
        desk.Settings["History:Interval"] = "00:00:00.05";
        await desk.Import(
            Entities, Market(), "netting_set,counterparty,currency,collateral\nNS,BANK,USD,threshold",
            TradesWith("netting_set", $"{Cds(Hostile)},NS", $"{Cds("B", "UNQUOTED")},"));
        await desk.Close(Day);
        await desk.Import(
            Quotes($"{Day},cds_spread_bp,ACME,5Y,210", $"{Day},share_price,ACME,,-1", $"{Day},share_price,ACME,,999"));
        await desk.Import($"date,kind,name,status\n{Day},share_price,ACME,withdrawn");
        await desk.Import(
            $"netting_set,date,collateral_balance\nNS,{Day},1000",
            $"trade,event,date,notional,fee,fee_date\nB,unwind,{Day},5000000,100,{Day}",
            $"date,kind,name,tenor,value,source,reason,expires\n{Day},cds_spread_bp,BANK,5Y,160,override,Broker run,{Day}");
        var report = await desk.Close(Day);
        await desk.Run("verify-prices", desk.File(Quotes($"{Day},cds_spread_bp,ACME,5Y,215")), "--by", "ana");
        await desk.Run("void", "--date", Day, "--version", "1", "--by", "ana", "--reason", "Too early");
        await desk.Run("sign-off", "--date", Day, "--by", "ana", "--comment", "*=B has no quote");
        await desk.Import(
            Quotes($"{Day},zero_rate_pct,USD,1Y,3.1"),
            "setting,value\nsecond_approval,true",
            $"trade,date,pv,reason\nB,{Day},0,No quote");
        await desk.Run("corrections");
        await using var service = await desk.Serve();
        await service.Settled();
        await Eventually.Get(() => service.Get("history?scope=netting_set"), answer => answer.Json.GetArrayLength() > 0);
        return report;
    }

    private static string InRepository(string path) => Path.Combine(Repository.Root, path);

    private static IEnumerable<string> GrafanaQueries(string json)
    {
        var board = JsonElement.Parse(json);
        return board.GetProperty("panels").EnumerateArray().SelectMany(panel => panel.GetProperty("targets").EnumerateArray())
            .Select(target => target.GetProperty("rawSql"))
            .Concat(board.GetProperty("templating").GetProperty("list").EnumerateArray()
                .Select(variable => variable.GetProperty("query")))
            .Select(query => query.GetString()!);
    }

    private static List<string> Rows(DbConnection store, string query) => Read<List<string>>(store, query, reader =>
    [
        .. reader.Cast<DbDataRecord>().Select(row => string.Join('|', Ordinals(row).Select(ordinal => row[ordinal] switch
        {
            bool flag => flag ? "1" : "0",
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture),
        }))),
    ]);

    private static string Columns(DbConnection store, string view) => Read(
        store, $"select * from reporting.{view}", row => string.Join(", ", Ordinals(row).Select(row.GetName)));

    private static IEnumerable<int> Ordinals(IDataRecord row) => Enumerable.Range(0, row.FieldCount);

    private static T Read<T>(DbConnection store, string query, Func<DbDataReader, T> read)
    {
        using var command = store.CreateCommand();
        command.CommandText = query;
        using var reader = command.ExecuteReader();
        return read(reader);
    }

    [GeneratedRegex(@"^\| `(\w+)` \|.*\| `([a-z0-9_, ]+)` \|$", RegexOptions.Multiline)]
    private static partial Regex DocumentedView();

    [GeneratedRegex("_at$|^origin$|^parameters$")]
    private static partial Regex RunDependentColumn();

    private async Task<NpgsqlConnection> AsReader()
    {
        var connection = new NpgsqlConnection(Desk.Settings["ConnectionStrings:Postgres"] + ";Pooling=false");
        await connection.OpenAsync(Cancellation);
        Rows(connection, $"set role {connection.Database}_reader");
        return connection;
    }
}
