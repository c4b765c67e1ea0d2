using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using RiskPipeline.Browser.Tests;
using RiskPipeline.Load;

var options = new ConfigurationBuilder().AddCommandLine(args).Build();
var snapshots = options.GetValue("snapshots", 250);
var loads = options.GetValue("loads", 7);
var scale = options.GetValue("scale", 1);
var book = new DeskBook(options.GetValue("names-in-a-set", 40), scale);
var random = new Random(1);

// Fewer paths give as many figures, and only the pages are timed.
var settings = $"{Tables.FewPaths}\nsensitivities,{options.GetValue("sensitivities", "parallel")}";

var servers = new Servers();
try
{
    await servers.Start();
    using var desk = await servers.NewDesk();
    desk.UseDefaultWorkers();
    await desk.Import([.. book.Tables(), book.OpeningQuotes(), settings]);
    var yesterday = await desk.Close(DeskBook.Yesterday);
    await desk.Import(book.TodaysQuotes(yesterday));
    using (var database = desk.OpenStore())
    {
        SnapshotYear.Copy(database, snapshots);
    }

    // Otherwise the server would still be writing the copies out while the pages are timed.
    desk.Execute($"analyze; checkpoint");
    foreach (var table in new[] { "outcomes", "summaries" })
    {
        Findings.Say($"A snapshot's {table}", desk.Number($"select pg_total_relation_size({table})") / 1e6 / snapshots, "MB");
    }

    using var service = new ServiceProcess(desk);
    await service.Ready();
    await using var chromium = await Chromium.Start();
    await Time("Overview, live", _ => "overview", atMost: 1);
    await Time("Overview of the close", _ => $"overview?date={DeskBook.Yesterday}", atMost: 1);
    if (scale > 1)
    {
        return;
    }

    await Time("Overview, another close each time", load => $"overview?date={JanuaryWeekday(load)}", atMost: 1);
    await Time("A trade's history, another each time", _ => $"trades?id=T{random.Next(7_000):0000}", atMost: 1);
    await Time("A netting set", load => $"counterparties?id=NS{load % 50:00}");
    await Time("All 10,000 trades, live", _ => "trades");
    string[] views = ["counterparties", "xva", "names", "risk", "capital", "market", "controls", "operations", "pricing"];
    foreach (var view in views)
    {
        await Time($"The view {view}, live", _ => view, atMost: 1);
    }

    // The loads cycle through the fifteen weekdays from Monday 6 January 2025.
    static string JanuaryWeekday(int load) => $"2025-01-{6 + 7 * (load / 5 % 3) + load % 5:00}";

    // The time runs from the request for the page, with nothing cached in the browser, until every card is drawn.
    async Task Time(string what, Func<int, string> view, double? atMost = null)
    {
        var seconds = new List<double>();
        foreach (var load in Enumerable.Range(0, loads))
        {
            // A new tab starts a process, which is no part of the page's time.
            await using var tab = await chromium.NewTab(service.Url);
            await Task.Delay(1000);

            // A tick comes before each load, so that the service cannot answer from its cached live totals.
            await service.Store("quotes", DeskBook.Quotes([book.Tick(DeskBook.ReferenceName(random), random)]));
            while ((await service.Status()).DueUnits.Values.Sum() > 0)
            {
                await Task.Delay(250);
            }

            var address = view(load);
            var watch = Stopwatch.StartNew();
            await tab.Open(address);
            seconds.Add(watch.Elapsed.TotalSeconds);
            var problems = tab.Errors.Concat(await tab.Page.Locator("main .problem").AllTextContentsAsync()).ToList();
            if (problems.Count > 0 || await tab.Page.Locator("a.figure, tbody tr, main form").CountAsync() == 0)
            {
                throw new InvalidOperationException($"{address} did not load: {string.Join("; ", problems)}");
            }
        }

        Findings.Say($"{what}: median", seconds.Percentile(50), "s", atMost);
        Findings.Say($"{what}: worst", seconds.Max(), "s");
    }
}
finally
{
    await servers.Stop();
}
