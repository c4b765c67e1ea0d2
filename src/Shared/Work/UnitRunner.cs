using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Work;

/// <summary>
/// What every consumer of work does with a message: it runs the units that are still pending, and stores their outcomes. A unit
/// that hangs, keeps killing its process or cannot be stored is stored as failed.
/// </summary>
public sealed partial class UnitRunner(
    Database database, StepCatalog steps, Evaluators evaluators, Messenger messenger, IEnumerable<WorkQueue> consumed,
    WorkerOptions options, IHostApplicationLifetime lifetime, TimeProvider clock, ILogger<UnitRunner> log)
{
    // The first crash is not counted in the store. It is known from the redelivery.
    private const int MaxCountedCrashes = 3;

    private readonly OutcomeWriter _writer = new(database, steps);
    private readonly Lock _oneSuspectAtATime = new();
    private readonly TaskCompletionSource<string> _hung = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // A process that only closes has no quick work to give way to.
    private readonly bool _usesPriorities = options.UsePriorities && consumed.Any(queue => queue.IsLive);

    /// <summary>Completes with the reason once a hung unit's failure is stored. Only ending the process frees its core.</summary>
    public Task<string> Hung => _hung.Task;

    private CancellationToken Stopping => lifetime.ApplicationStopping;

    /// <summary>Works on another thread, since the in-memory transport delivers nothing more until a consumer yields.</summary>
    /// <exception cref="UnavailableException">The store is down. The message is tried again.</exception>
    public Task Run(ConsumeContext<WorkMessage> context) => Task.Run(() => RunPendingUnits(context));

    private void RunPendingUnits(ConsumeContext<WorkMessage> context)
    {
        var message = context.Message;
        var units = database.Read(session => Outbox.StillPending(session, message));
        if (units.Count == 0)
        {
            return;
        }

        var queue = WorkQueue.Carrying(message.GetType());
        using var span = Telemetry.Traces.StartActivity($"{queue.Name} run and store")
            ?.SetTag("riskpipe.run", message.Run).SetTag("riskpipe.units", units.Count);
        if (Stopping.IsCancellationRequested || evaluators.For(message) is not { } evaluator)
        {
            Outbox.Release(database, message);
            return;
        }

        var work = new WorkItem(message, queue, evaluator);
        if ((message.IsRedelivery || context.ReceiveContext.Redelivered) && context.GetRetryAttempt() == 0)
        {
            units.ForEach(unit => RunSuspect(work, unit));
        }
        else
        {
            RunTogether(work, units);
        }

        evaluator.FreeMemory(units.Select(unit => unit.Id.Subject));
        span?.SetTag("riskpipe.sequence", evaluator.AsOf.Sequence);
        if (queue.IsLive && database.Read(session => Head.ReceivedAt(session, units.Min(unit => unit.Since))) is { } received)
        {
            Telemetry.Latency.Record((clock.GetUtcNow() - received).TotalSeconds, Telemetry.Queue(queue.Name));
        }
    }

    // The process that had the unit before has died. The attempt is counted before it starts, and storing resets the count.
    private void RunSuspect(WorkItem work, PendingUnit unit)
    {
        // A unit that has seen two crashes runs apart from others like it, so that a third crash counts against one alone.
        lock (unit.Crashes > 0 ? _oneSuspectAtATime : new Lock())
        {
            if (!Stopping.IsCancellationRequested)
            {
                Outbox.SetCrashes(database, work.Message.Run, unit.Id, unit.Crashes + 1);
                using var orderlyStop = Stopping.Register(() => Forgive(work.Message.Run, unit));
                RunTogether(work, [unit]);
            }
        }
    }

    private void Forgive(long run, PendingUnit unit)
    {
        try
        {
            Outbox.SetCrashes(database, run, unit.Id, unit.Crashes);
        }
        catch (UnavailableException)
        {
            // The stop then counts as a crash.
        }
    }

    private void RunTogether(WorkItem work, List<PendingUnit> units)
    {
        var hasCrashed = units.ToLookup(unit => unit.Crashes >= MaxCountedCrashes, unit => unit.Id);
        var givenUp = hasCrashed[true]
            .Select(unit => work.Evaluator.GiveUp(unit, $"crashed its process {MaxCountedCrashes + 1} times")).ToList();
        var priority = _usesPriorities ? work.Queue.Priority : ThreadPriority.Normal;
        var (done, hung) = UnitThread.Evaluate(work.Evaluator, [.. hasCrashed[false]], priority, options.UnitTimeout, Stopping);
        var tooLong = $"did not finish within {options.UnitTimeout.TotalSeconds:0.###} s";
        if (hung is { } hungUnit)
        {
            givenUp.Add(work.Evaluator.GiveUp(hungUnit, tooLong));
        }

        Store(work, [.. givenUp, .. done]);
        if (givenUp.Count + done.Count < units.Count)
        {
            Outbox.Release(database, work.Message);
        }

        if (hung is not null)
        {
            _hung.TrySetResult($"{hung} {tooLong}");
        }
    }

    /// <param name="isLastResort">Whether the outcome already stands in for one that cannot be stored.</param>
    private void Store(WorkItem work, List<Evaluation> evaluations, bool isLastResort = false)
    {
        try
        {
            _writer.Store(work.Message, work.Evaluator.AsOf, evaluations);
        }
        catch (Exception error) when (error is not UnavailableException && !isLastResort)
        {
            // A bug in one outcome must not keep the others from being stored.
            if (evaluations is [var only])
            {
                var failure = work.Evaluator.GiveUp(only.Unit, $"could not be stored: internal error: {error.Message}");
                Store(work, [failure], isLastResort: true);
            }
            else
            {
                evaluations.ForEach(evaluation => Store(work, [evaluation]));
            }

            return;
        }

        Telemetry.UnitsRun.Add(evaluations.Count, Telemetry.Queue(work.Queue.Name));
        foreach (var evaluation in evaluations.Where(evaluation => evaluation.Fault is not null))
        {
            var reason = evaluation.Fault!.Reason;
            LogFault(evaluation.Unit, reason);
            Telemetry.UnitsFaulted.Add(1);
            _ = messenger.Publish(new UnitFaulted(work.Message.Run, work.Evaluator.AsOf.Date, $"{evaluation.Unit}", reason));
        }
    }

    [LoggerMessage(LogLevel.Error, "The unit {Unit} failed through a bug: {Reason}")]
    private partial void LogFault(UnitId unit, string reason);

    /// <summary>A message, with the evaluator of the as-of point at which its units run.</summary>
    private sealed record WorkItem(WorkMessage Message, WorkQueue Queue, Evaluator Evaluator);
}
