using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Hosting;

/// <summary>Enrols this process as a worker and keeps its claims alive. It starts before the bus and stops after it.</summary>
internal sealed class Heartbeat(IEnumerable<Lane> lanes, Database database, StepCatalog steps, Claims claims)
    : Routine(Claims.Lease / 4)
{
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        claims.Renew();
        if (lanes.Any(lane => lane.IsLive))
        {
            database.Write(SequenceLock.Exclusive, TakeOverLiveResults);
        }

        return base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        try
        {
            claims.Retire();
        }
        catch (UnavailableException)
        {
            // The claims lapse by themselves.
        }
    }

    protected override Task Round()
    {
        claims.Renew();
        return Task.CompletedTask;
    }

    // The build that started last keeps the live results, and every one of them is due under it.
    private bool TakeOverLiveResults(SqlSession session)
    {
        var head = Head.Read(session);
        if (head.LiveBuild == steps.Build)
        {
            return false;
        }

        (head with { LiveBuild = steps.Build }).Write(session);
        if (head.LiveCut is not null)
        {
            DueMarks.Everything(session, head.Sequence);
        }

        return true;
    }
}
