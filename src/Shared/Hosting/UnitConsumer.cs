using Microsoft.Extensions.Logging;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Hosting;

/// <summary>
/// The one consumer of all calibration and valuation queues. A prompt makes it run and store one batch of its lane.
/// </summary>
internal sealed partial class UnitConsumer(
    Lane lane, Database database, StepCatalog steps, Evaluators evaluators, Claims claims, UnitRunner runner, Messenger messenger,
    ILogger<UnitConsumer> log)
{
    private readonly OutcomeWriter _writer = new(database, steps);

    // Every live unit that was due at this batch has been taken, so prompts up to it need no look at the store.
    private long _seen;

    public async Task Consume(IPrompt prompt)
    {
        try
        {
            if (!(prompt is LivePrompt live && live.Sequence <= _seen))
            {
                await (lane.IsLive ? WorkLive() : WorkClose(prompt.Run));
            }
        }
        catch (UnavailableException outage)
        {
            // Not a failure of the message: the units are still due, and the sweep prompts again.
            LeftDue(lane.Queue, outage.Message);
        }
    }

    private async Task WorkLive()
    {
        var head = database.Read(Head.Read);
        if (head.LiveBuild != steps.Build || head.LiveCut is null)
        {
            return;
        }

        var taken = claims.Take(Outcomes.LiveRun, lane.Stages, lane.Batch);
        var isDrained = await Work(Outcomes.LiveRun, taken, () => evaluators.Live()!);
        _seen = isDrained ? head.Sequence : _seen;

        // Valuation may have work although no model needed a refit.
        if (taken.Count > 0 || lane.Stages.Last == Stage.Calibration)
        {
            await messenger.Publish(lane.Announce(head.Sequence));
        }
    }

    private async Task WorkClose(long run)
    {
        if (database.Read(session => Close.WithId(session, run)) is not { Version: null } close || close.Build != steps.Build)
        {
            return;
        }

        await Work(run, claims.Take(run, lane.Stages, lane.Batch), () => evaluators.Of(close));
        if (!database.Read(session => DueMarks.AnyDue(session, run, lane.Stages.Last)))
        {
            await messenger.Publish(lane.Announce(run));
        }
    }

    /// <returns>Whether nothing is left for this lane.</returns>
    private async Task<bool> Work(long run, List<Claim> taken, Func<Evaluator> evaluatorAtNewestCut)
    {
        if (taken.Count == 0)
        {
            return true;
        }

        // The rest is offered before this batch runs, so that another process can take it meanwhile.
        var moreWaits = taken.Count == lane.Batch || taken[0].Crashes > 0;
        var offered = moreWaits ? messenger.Send(lane.Queue, new WorkDue(run)) : Task.CompletedTask;
        var evaluator = evaluatorAtNewestCut();
        var evaluations = runner.Run(evaluator, taken, lane.IsSlow);
        var leftDue = _writer.Store(run, evaluator.Cut, evaluations);
        await offered;
        if (leftDue && !moreWaits)
        {
            await messenger.Send(lane.Queue, new WorkDue(run));
        }

        foreach (var evaluation in evaluations.Where(evaluation => evaluation.Fault is not null))
        {
            Faulted(evaluation.Unit, evaluation.Fault!.Reason);
            await messenger.Publish(
                new UnitFaulted(run, evaluator.Cut.Date, evaluation.Unit.ToString(), evaluation.Fault.Reason));
        }

        return !moreWaits && !leftDue;
    }

    [LoggerMessage(LogLevel.Information, "Work on {Queue} stays due. {Cause}")]
    private partial void LeftDue(string queue, string cause);

    [LoggerMessage(LogLevel.Error, "The unit {Unit} failed through a bug: {Reason}")]
    private partial void Faulted(UnitId unit, string reason);
}
