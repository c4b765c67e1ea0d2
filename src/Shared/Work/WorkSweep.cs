using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Work;

/// <summary>
/// Makes up for lost messages and dead or frozen processes, by sending again whatever has been pending too long.
/// </summary>
/// <param name="consumed">The queues that this process consumes.</param>
public sealed class WorkSweep(
    Database database, StepCatalog steps, Evaluators evaluators, WorkDispatcher dispatcher, BusMonitor bus,
    IEnumerable<WorkQueue> consumed)
{
    private readonly Lock _startLock = new();
    private bool _hasTakenOver;
    private volatile bool _hasStarted;

    /// <summary>Whether this process computes live results.</summary>
    internal bool IsLiveWorker => consumed.Any(queue => queue.IsLive);

    /// <summary>Takes up the work that was pending when this process started. Once that has succeeded, it does nothing.</summary>
    public void Start()
    {
        lock (_startLock)
        {
            if (IsLiveWorker && !_hasTakenOver)
            {
                database.Write(SequenceLock.BrieflyExclusive, TakeOverLiveResults);
                _hasTakenOver = true;
            }

            if (!_hasStarted && bus.IsHealthy)
            {
                foreach (var run in RunsOfThisBuild())
                {
                    _ = dispatcher.SendAgain(run);
                    _ = dispatcher.SendNext(run);
                }

                _hasStarted = true;
            }
        }
    }

    public async Task Run()
    {
        Start();
        await Task.WhenAll(RunsOfThisBuild().Select(dispatcher.SendOverdue));
        PendingWork.DeleteEndedCloses(database);
    }

    private List<long> RunsOfThisBuild()
    {
        var (head, underWay) = database.Read(session => (Head.Read(session), Close.UnderWay(session)));
        evaluators.KeepOnly(underWay);
        var closes = underWay.Where(close => close.Build == steps.Build).Select(close => close.Id);
        return head.LiveBuild == steps.Build ? [Outcomes.LiveRun, .. closes] : [.. closes];
    }

    // The build that started last keeps the live results, and every one of them is pending under it.
    private bool TakeOverLiveResults(SqlSession session)
    {
        var head = Head.Read(session);
        if (head.LiveBuild == steps.Build)
        {
            return false;
        }

        (head with { LiveBuild = steps.Build }).Write(session);
        if (head.LiveAsOf is not null)
        {
            PendingWork.MarkAll(session, head.Sequence);
        }

        return true;
    }
}
