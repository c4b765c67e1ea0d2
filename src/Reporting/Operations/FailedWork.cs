using System.Text;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Operations;

/// <summary>An error that is waiting for an operator.</summary>
/// <param name="Where">The live run, a snapshot or a queue.</param>
/// <param name="What">The name of a unit, or the id of a message.</param>
/// <param name="Body">The content of the message, if the error is about one.</param>
public sealed record UnresolvedError(string Where, string What, string Reason, string? Body = null);

/// <summary>Lists, retries and clears the units that failed through a bug, and the messages that could not be read.</summary>
public sealed class FailedWork(Database database, Broker broker, Closer closer, TimeProvider clock)
{
    // Faults are read from the store, which knows those that are still open. Their queue is only for alerting.
    public async Task<List<UnresolvedError>> List() =>
    [
        .. from run in database.Read(FaultedRuns)
           from fault in run.Faults
           let runName = run.Snapshot is { } close ? $"{close.Date.ToIso()} v{close.Version}" : "live"
           select new UnresolvedError(runName, fault.Unit, fault.Reason),
        .. await ReadErrorQueues((_, _, _) => Task.CompletedTask),
    ];

    /// <summary>
    /// Marks the live units as pending, starts again the closes that are not signed off, and puts the messages back on their
    /// queues.
    /// </summary>
    public async Task<(int Units, int Closes, int Messages)> Retry(Actor actor)
    {
        await Purge(Queues.Faults);
        var units = database.Write(SequenceLock.Exclusive, session =>
        {
            AuditLog.Append(session, actor, clock.GetUtcNow().UtcDateTime, [new(AuditAction.Retry)]);
            return PendingWork.MarkFaulted(session);
        });
        var closes = database.Read(FaultedRuns).Select(run => run.Snapshot).OfType<Close>()
            .Where(close => close.State != SnapshotState.Signed).ToList();
        closes.ForEach(close => closer.Start(close.Date, actor));
        var messages = await ReadErrorQueues(async (channel, queue, message) =>
        {
            var properties = new BasicProperties(message.BasicProperties);
            await channel.BasicPublishAsync("", queue, mandatory: true, properties, message.Body);
            await channel.BasicAckAsync(message.DeliveryTag, multiple: false);
        });
        return (units, closes.Count, messages.Count);
    }

    /// <summary>Passes each message to <paramref name="save"/>, and removes it from its queue once that has returned.</summary>
    public Task Clear(Action<UnresolvedError> save) => ReadErrorQueues(async (channel, queue, message) =>
    {
        save(Describe(queue, message));
        await channel.BasicAckAsync(message.DeliveryTag, multiple: false);
    });

    private static List<(Close? Snapshot, List<(string Unit, string Reason)> Faults)> FaultedRuns(SqlSession session) =>
    [
        .. Close.Snapshots(session).GroupBy(close => close.Date, Close? (_, versions) => versions.Last()).Prepend(null)
            .Select(close => (Snapshot: close, Faults: Outcomes.Faults(session, close?.Id ?? Outcomes.LiveRun)))
            .Where(run => run.Faults.Count > 0),
    ];

    private static UnresolvedError Describe(string queue, BasicGetResult message) => new(
        queue,
        message.BasicProperties.MessageId ?? "without an id",
        message.BasicProperties.Headers?.TryGetValue(Queues.ReasonHeader, out var header) == true && header is byte[] reason
            ? Encoding.UTF8.GetString(reason)
            : "not a message of this queue",
        Encoding.UTF8.GetString(message.Body.Span));

    private Task Purge(string queue) => OnQueue(queue, (channel, _) => channel.QueuePurgeAsync(queue));

    // A message that the handler does not acknowledge returns to its error queue when the channel closes.
    private async Task<List<UnresolvedError>> ReadErrorQueues(Func<IChannel, string, BasicGetResult, Task> handle)
    {
        var errors = new List<UnresolvedError>();
        foreach (var queue in Queues.Consumed)
        {
            foreach (var errorQueue in Queues.DeadLetterQueues(queue))
            {
                await OnQueue(errorQueue, async (channel, count) =>
                {
                    // Only the messages that were there at the start are read, because a retried one may come back at once.
                    for (; count > 0 && await channel.BasicGetAsync(errorQueue, autoAck: false) is { } message; count--)
                    {
                        errors.Add(Describe(queue, message));
                        await handle(channel, queue, message);
                    }
                });
            }
        }

        return errors;
    }

    private async Task OnQueue(string queue, Func<IChannel, uint, Task> work)
    {
        if (broker.Address is null)
        {
            return;
        }

        await using var connection = new BrokerChannel(broker);
        await connection.Use(async channel =>
        {
            try
            {
                await work(channel, await channel.MessageCountAsync(queue));
                await channel.CloseAsync();
            }
            catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.NotFound)
            {
                // An error queue does not exist until it gets its first message.
            }

            return true;
        });
    }
}
