using System.Diagnostics;

namespace RiskPipeline.Load;

/// <summary>Measures the latency of single quotes, each sent once the service has nothing left to do.</summary>
internal sealed class IdleTicks(Api service, StoreWatch store, DeskBook book)
{
    // The first ticks are not measured, because the JIT compiler is still optimising the code that they run.
    private const int WarmUpTicks = 15;

    private static readonly TimeSpan FastPoll = TimeSpan.FromMilliseconds(3);
    private static readonly TimeSpan SlowPoll = TimeSpan.FromMilliseconds(15);

    public async Task Measure(int ticks)
    {
        var random = new Random(2);
        var times = new List<(double Cds, double All, double Risk)>();
        var traded = store.TradedNames;
        var names = Enumerable.InfiniteSequence(0, 1).Select(_ => DeskBook.ReferenceName(random))
            .Where(name => traded.Contains(DeskBook.Name(name)));
        foreach (var name in names.Take(WarmUpTicks + ticks))
        {
            var start = Stopwatch.GetTimestamp();
            var sequence = await service.Store("quotes", DeskBook.Quotes([book.Tick(name, random)]));
            times.Add((
                StoreWatch.Until(start, FastPoll, () => store.HasValuedCdsOn(DeskBook.Name(name))),
                store.UntilValued(start, sequence, SlowPoll),
                store.UntilIdle(start)));
        }

        Say("its CDS values", times.Skip(WarmUpTicks).Select(time => time.Cds), target: 50);
        Say("all that depends on it", times.Skip(WarmUpTicks).Select(time => time.All), target: 1000);
        Say("its sensitivities too", times.Skip(WarmUpTicks).Select(time => time.Risk), target: 1000);

        var rateTick = Stopwatch.GetTimestamp();
        var batch = await service.Store("quotes", DeskBook.Quotes([DeskBook.RateQuote(DeskBook.Today, 5, shift: 0.01)]));
        Findings.Say("Idle, a rate tick to all CDS values", StoreWatch.Until(rateTick, SlowPoll, CdsAreCurrent), "s");
        Findings.Say("Idle, a rate tick to all values", store.UntilValued(rateTick, batch, SlowPoll), "s");
        store.UntilIdle(rateTick);
    }

    private static void Say(string what, IEnumerable<double> seconds, double? target = null)
    {
        Findings.Say($"Idle, a quote to {what}: median", Math.Round(1000 * seconds.Percentile(50)), "ms");
        Findings.Say($"Idle, a quote to {what}: 99th percentile", Math.Round(1000 * seconds.Percentile(99)), "ms", target);
    }

    private bool CdsAreCurrent() => store.OldestPending("cds-value/%") is null;
}
