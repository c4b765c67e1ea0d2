using System.Diagnostics;
using System.Runtime.CompilerServices;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Reporting.Closing;

/// <summary>Closes several dates and waits for each one's snapshot.</summary>
public sealed class CloseSeries(Closer closer, BusMonitor bus, WorkSweep sweep, WorkerOptions options)
{
    // One date is calibrated while the one before is valued and the one before that is sealed.
    private const int MaxInFlight = 3;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);

    public async IAsyncEnumerable<(Close Snapshot, bool IsNew)> Run(
        IEnumerable<DateOnly> dates, Actor actor, [EnumeratorCancellation] CancellationToken cancellation)
    {
        sweep.Start();
        var waiting = new Queue<DateOnly>(dates);
        var started = new Queue<Close>();
        while (waiting.Count + started.Count > 0)
        {
            // The last date may be refused, so it waits until the others are sealed rather than leave them half done.
            while (started.Count < (waiting.Count == 1 ? 1 : MaxInFlight) && waiting.TryDequeue(out var date))
            {
                started.Enqueue(closer.Start(date, actor));
            }

            var close = started.Dequeue();
            yield return (await WaitUntilSealed(close, cancellation), close.Version is null);
        }
    }

    // Any process may be the one that seals it, so the store is asked rather than a message awaited.
    private async Task<Close> WaitUntilSealed(Close close, CancellationToken cancellation)
    {
        var sinceSweep = Stopwatch.StartNew();
        while (true)
        {
            // A command has no scheduler, so it sweeps while it waits.
            if (sinceSweep.Elapsed > options.SweepInterval)
            {
                await sweep.Run();
                sinceSweep.Restart();
            }

            if (closer.Snapshot(close) is { } snapshot)
            {
                return snapshot;
            }

            await bus.Connected(cancellation);
            await Task.Delay(PollInterval, cancellation);
        }
    }
}
