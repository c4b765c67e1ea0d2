using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Work;

/// <summary>
/// Sends pending units to their queues. The pending mark is the outbox: a unit is sent once for each time that it becomes
/// pending, so a burst of quotes on one name makes one message.
/// </summary>
/// <param name="consumed">The queues that this process consumes.</param>
public sealed class WorkDispatcher(
    Database database, Broker broker, BusMonitor bus, Messenger messenger, IEnumerable<WorkQueue> consumed, WorkerOptions options,
    TimeProvider clock)
{
    // A live queue that carries more units than this gets no more until it has drained. Otherwise a flood of quotes would break
    // its work into ever smaller messages.
    private const int MaxQueuedUnits = 64;

    /// <summary>Sends the units of a run's earliest stage that has work. Whoever finishes them sends the next stage's.</summary>
    /// <returns>A task that need not be awaited. It does not fail in an outage, which leaves the units to the sweep.</returns>
    public Task SendNext(long run = Outcomes.LiveRun) => Task.Run(async () =>
    {
        try
        {
            var loads = database.Read(session => Outbox.Loads(session, run));
            await Send(run, Ready(run, loads).Where(load => HasRoom(run, load)).Select(load => load.Stage), Sending.First);
        }
        catch (UnavailableException)
        {
            // The units are still pending.
        }
    });

    /// <summary>Sends the units that no message carries, and again those that have been waiting too long.</summary>
    /// <remarks>Live stages do not wait for each other here, so that a flood of quotes cannot starve the later ones.</remarks>
    internal Task SendOverdue(long run)
    {
        var loads = database.Read(session => Outbox.Loads(session, run));
        var ready = run == Outcomes.LiveRun ? loads : Ready(run, loads);
        return Task.WhenAll(
            Send(run, ready.Where(load => load.Sent > 0).Select(load => load.Stage), Sending.Again(options.ResendAfter)),
            Send(run, ready.Where(load => HasRoom(run, load)).Select(load => load.Stage), Sending.First));
    }

    /// <summary>Sends again, as a process starts, what an earlier one may have left on the queues that it consumes.</summary>
    internal Task SendAgain(long run)
    {
        var stages = WorkQueue.Of(run).Intersect(consumed).SelectMany(queue => queue.Stages);
        return Send(run, stages, Sending.Again(TimeSpan.Zero), isRedelivery: broker.Address is null);
    }

    private static List<StageLoad> Ready(long run, List<StageLoad> loads) =>
        loads.FindAll(load => load.Stage <= WorkQueue.LastSentWith(run, loads[0].Stage));

    private static bool HasRoom(long run, StageLoad load) =>
        load.Unsent > 0 && (run != Outcomes.LiveRun || load.Sent <= MaxQueuedUnits);

    private Task Send(long run, IEnumerable<Stage> stages, Sending sending, bool isRedelivery = false)
    {
        // The in-memory transport reaches only this process. The sweep of another that shares the store sends the rest.
        var queues = WorkQueue.Of(run).Where(queue => broker.Address is not null || consumed.Contains(queue)).ToList();
        var reachable = stages.Intersect(queues.SelectMany(queue => queue.Stages)).ToList();
        if (reachable.Count == 0 || !bus.IsHealthy)
        {
            return Task.CompletedTask;
        }

        var riskInterval = run == Outcomes.LiveRun ? options.RiskInterval : TimeSpan.Zero;
        var units = Outbox.Take(database, run, reachable, clock.GetUtcNow(), sending, riskInterval);
        return Task.WhenAll(
            from unit in units
            group unit by (Queue: queues.First(queue => unit.Stage <= queue.Last), IsResent: unit.Sends > 1) into alike
            let parts = MessageSplitter.Split(alike)

            // A worker that takes up the units of a slow one starts from the other end, and so does not run the same ones.
            from part in alike.Key.IsResent ? parts.Reverse() : parts
            select messenger.Send(alike.Key.Queue.Name, alike.Key.Queue.Message with
            {
                Run = run,
                Sequence = part.Max(unit => unit.Since),
                Units = part.ConvertAll(unit => unit.Id.ToString()),
                IsRedelivery = isRedelivery,
            }));
    }
}
