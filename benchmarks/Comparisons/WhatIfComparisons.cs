using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using RiskPipeline.Comparisons.Harness;
using RiskPipeline.Host;
using static System.FormattableString;

namespace RiskPipeline.Comparisons;

/// <summary>A what-if over HTTP, with every adjustment and the hedges, against its budget.</summary>
internal sealed class WhatIfComparisons : IComparisons
{
    private const int Trades = 200;
    private const int Names = 125;
    private const string Header = "id,type,name,side,notional,currency,trade_date,maturity,coupon_bp,netting_set";
    private const string Proposal = $"{Header}\nNEW,cds,N7,buy,25000000,USD,2025-02-11,2029-12-20,100,NS";

    public IEnumerable<Comparison> Run() => [Compare("contagion").Result, Compare("copula").Result];

    private static async Task<Comparison> Compare(string model)
    {
        var folder = Directory.CreateTempSubdirectory("riskpipe-what-if-");
        try
        {
            var settings = new ConfigurationBuilder().AddCommandLine(
                ["Urls=http://127.0.0.1:0", "Close:Cron=off", "Logging:LogLevel:RiskPipeline=Error"]).Build();
            await using var service = new Service(settings, folder.FullName, Roles.All);
            using var http = new HttpClient { BaseAddress = new($"{(await service.Start(default))[0]}/api/v1/") };
            await Store(http, Book(model));
            var ours = Timed.Elapsed(() => Cva(Post(http, "what-if", Proposal).Result, "after"));
            await Store(http, [("trades", Proposal)]);
            var stored = Cva(JsonElement.Parse(await http.GetStringAsync("results?scope=netting_set")), "value");
            return new($"What-if in the {model} model", ours, new(stored, Rounds: 1), Target: 0.5)
            {
                Goal = Goal.Within,
                Tolerance = 0.01,
                Method = $"One more trade beside {Trades} on {Names} names, under a threshold CSA, with funding, capital "
                    + "and hedges. The baseline's time is the budget, and its answer the live CVA once the trade is stored.",
            };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static (string Table, string Rows)[] Book(string model)
    {
        var spreads =
            from name in Enumerable.Range(0, Names).Select(i => ($"N{i}", 30.0 + 2 * i)).Append(("US", 60)).Append(("BANK", 150))
            from years in (int[])[1, 3, 5, 7, 10]
            select Invariant($"2025-02-11,cds_spread_bp,{name.Item1},{years}Y,{name.Item2 * (0.5 + years / 10.0)}");
        var trades =
            from i in Enumerable.Range(0, Trades)
            let side = i % 3 == 0 ? "sell" : "buy"
            select Invariant($"T{i},cds,N{i % Names},{side},{1 + i % 7}000000,USD,2024-10-01,{2026 + i % 9}-12-20,100,NS");
        return
        [
            ("settings", "setting,value\nsensitivities,none\ncost_of_capital_pct,10"),
            ("entities", "name,currency,own\nUS,USD,true"),
            ("quotes", string.Join('\n', ["date,kind,name,tenor,value", "2025-02-11,zero_rate_pct,USD,1Y,3", .. spreads])),
            ("quotes", "date,kind,name,value\n2025-02-11,borrowing_spread_bp,USD,80\n2025-02-11,lending_spread_bp,USD,30"),
            ("netting-sets", "netting_set,counterparty,currency,collateral,threshold_counterparty,threshold_own,model\n"
                + $"NS,BANK,USD,threshold,5000000,5000000,{model}"),
            ("trades", string.Join('\n', [Header, .. trades])),
        ];
    }

    private static async Task Store(HttpClient http, (string Table, string Rows)[] tables)
    {
        foreach (var (table, rows) in tables)
        {
            await Post(http, table, rows);
        }

        while (JsonElement.Parse(await http.GetStringAsync("status")).GetProperty("due_units").EnumerateObject()
            .Any(queue => queue.Value.GetInt32() > 0))
        {
            await Task.Delay(100);
        }
    }

    private static async Task<JsonElement> Post(HttpClient http, string path, string csv)
    {
        using var body = new StringContent(csv, Encoding.UTF8, "text/csv");
        using var answer = await http.PostAsync(path, body);
        return JsonElement.Parse(await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
    }

    private static double Cva(JsonElement rows, string column) =>
        rows.EnumerateArray().Single(row => row.GetProperty("measure").ValueEquals("cva")).GetProperty(column).GetDouble();
}
