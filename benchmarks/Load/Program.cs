using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using RiskPipeline.Load;

var options = new ConfigurationBuilder().AddCommandLine(args).Build();
var ticks = options.GetValue("ticks", 200);
var minutes = options.GetValue("minutes", 10.0);
var book = new DeskBook(options.GetValue("names-in-a-set", 40), hasRateTrades: options.GetValue("rate-trades", true));
var settings = $"setting,value\nsensitivities,{options.GetValue("sensitivities", "full")}";

var servers = new Servers();
try
{
    await servers.Start();
    if (options["bank"] is not null)
    {
        await BankClose.Measure(servers, options.GetValue<double>("bank"), settings);
        return 0;
    }

    using var desk = await servers.NewDesk();
    desk.UseDefaultWorkers();
    desk.Settings["Close:AgainAfter"] = "1.00:00:00";
    await desk.Import([.. book.Tables(), book.OpeningQuotes(), settings]);
    using var service = new ServiceProcess(desk);
    using var database = desk.OpenStore();
    var store = new StoreWatch(database);
    Console.WriteLine($"The service is process {service.Process.Id}, at {service.Url}.");
    await service.Ready();
    store.UntilIdle(Stopwatch.GetTimestamp());

    var start = Stopwatch.GetTimestamp();
    await service.Store("closes", $$"""{"date":"{{DeskBook.Yesterday}}"}""");
    Findings.Say("Idle, a close", StoreWatch.Until(start, TimeSpan.FromMilliseconds(100), () => !store.IsClosing), "s");
    await service.Store("quotes", book.TodaysQuotes(await service.Results($"date={DeskBook.Yesterday}&measure=par_spread_bp")));
    store.UntilIdle(start);

    if (ticks > 0)
    {
        await new IdleTicks(service, store, book).Measure(ticks);
    }

    var areAllStored = minutes == 0 || await new SteadyLoad(service, store, book, TimeSpan.FromMinutes(minutes)).Measure();

    // A model that fails early would flatter every time above.
    store.UntilIdle(start);
    var incomplete = (await service.Results()).Rows
        .Where(row => row is { Status: "failed" }
            or { Status: "partial", Scope: "trade" or "netting_set", Measure: "pv" or "cva" })
        .ToList();
    incomplete.DistinctBy(row => row.Reason).Take(5).ToList().ForEach(Console.WriteLine);
    Findings.Say("Live figures that failed, and values that are partial", incomplete.Count, "", atMost: 0);
    var verified = await desk.Try("verify");
    Console.Write(verified.Output + verified.Error);
    return areAllStored && incomplete.Count == 0 && verified.Status == 0 ? 0 : 1;
}
finally
{
    await servers.Stop();
}
