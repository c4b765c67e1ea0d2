using System.Diagnostics;
using MathNet.Numerics.Statistics;
using RiskPipeline.Comparisons.Harness;
using RiskPipeline.Load;

namespace RiskPipeline.Comparisons.Pipeline;

/// <summary>The pipeline on PostgreSQL and RabbitMQ, which share the machine with it.</summary>
internal sealed class ServerComparisons : IComparisons
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(1);

    public IEnumerable<Comparison> Run()
    {
        var servers = new Servers();
        try
        {
            servers.Start().Wait();
            using (var part = Book(servers, StoredBook.Large))
            {
                part.Close().Wait();
                yield return TwoProcesses(part).Result;
            }

            using var book = Book(servers, StoredBook.Large);
            foreach (var comparison in AgainstBare(book))
            {
                yield return comparison;
            }

            yield return Tick(book, servers).Result;
        }
        finally
        {
            servers.Stop().Wait();
        }
    }

    private static StoredBook Book(Servers servers, double scale)
    {
        var book = StoredBook.In(servers.NewDesk().Result, scale).Result;
        book.Desk.UseDefaultWorkers();
        return book;
    }

    /// <summary>This process must have closed some book before, so that its code is compiled.</summary>
    private static Comparison[] AgainstBare(StoredBook served)
    {
        using var embedded = StoredBook.In(new(), StoredBook.Large).Result;
        var local = embedded.Close().Result;
        var bare = embedded.Bare();
        var remote = served.Close().Result;
        Comparison Of(string name, Cost close, double target) => CloseComparisons.Of(
            $"{name} against the bare evaluator", [close], [bare], target, $"{served}, once each, in one warm process");
        return [Of("Embedded close", local, target: 1.5), Of("Close on servers", remote, target: 2)];
    }

    private static async Task<Comparison> TwoProcesses(StoredBook book)
    {
        using var front = new ServiceProcess(book.Desk, "ingestion,calibration,reporting");
        using var first = new ServiceProcess(book.Desk, "valuation", 0..1);
        await Idle(book.Desk, front, first);
        await book.CloseAt(front);
        var one = CloseComparisons.Repeat(() => book.CloseAt(front));

        using var second = new ServiceProcess(book.Desk, "valuation", 1..2);
        await Idle(book.Desk, second);
        await book.CloseAt(front);
        var two = CloseComparisons.Repeat(() => book.CloseAt(front));
        await Task.WhenAll(front.Terminate(), first.Terminate(), second.Terminate());
        var both = CloseComparisons.Of(
            "Two valuation processes against one", two, one, 1.8, $"{book}, each process warm and kept to one core");
        return both with { Goal = Goal.TimesAsFast };
    }

    private static async Task Idle(Desk desk, params Api[] services)
    {
        await Task.WhenAll(services.Select(service => service.Ready()));
        using var store = desk.OpenStore();
        new StoreWatch(store).UntilIdle(0);
    }

    private static async Task<Comparison> Tick(StoredBook book, Servers servers)
    {
        await using var service = await book.Desk.Serve();
        using var store = book.Desk.OpenStore();
        new StoreWatch(store).UntilIdle(0);
        await using var floor = await Floor.Start(store, await servers.Connect());
        var watch = new StoreWatch(store);
        var random = new Random(2);
        var names = watch.TradedNames.TakeLast(40).ToList();
        async Task<double> Time(Api to, string quote, Func<bool> isStored)
        {
            watch.UntilIdle(0);
            var start = Stopwatch.GetTimestamp();
            await to.Store("quotes", quote);
            return StoreWatch.Until(start, PollInterval, isStored);
        }

        var times = new List<(double Ours, double Floor)>();
        foreach (var name in Enumerable.Range(0, Effort.Choose(40, quick: 30)).Select(_ => names[random.Next(names.Count)]))
        {
            var quote = DeskBook.Quotes(
                [FormattableString.Invariant($"{DeskBook.Yesterday},recovery_pct,{name},,{39 + 2 * random.NextDouble()},,")]);
            var ours = await Time(service, quote, () => watch.HasValuedCdsOn(name));
            times.Add((ours, await Time(floor, quote, floor.IsDone)));
        }

        // The first ticks compile. Each round is the median of ten.
        var rounds = times.Skip(10).Chunk(10).ToList();
        return new(
            "Quote to stored CDS value against the floor",
            new(times.Count, [.. rounds.Select(round => round.Select(sample => sample.Ours).Median())]),
            new(floor.Done, [.. rounds.Select(round => round.Select(sample => sample.Floor).Median())]),
            Target: 2.5)
        {
            Goal = Goal.Within,
            Tolerance = 0,
            Method = $"{book}, idle, one quote at a time and in turns with the floor: a post, "
                + "one durable commit, then twice a quorum queue and two lazy commits. The answer counts the quotes.",
        };
    }
}
