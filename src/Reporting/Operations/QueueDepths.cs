using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using RiskPipeline.Shared.Hosting;

namespace RiskPipeline.Reporting.Operations;

/// <summary>The state of one of the broker's queues.</summary>
/// <param name="Messages">The messages that no worker has taken yet.</param>
/// <param name="Workers">The processes that consume it.</param>
/// <param name="Unreadable">The messages that have moved to its error queues.</param>
public sealed record QueueDepth(string Queue, uint Messages, uint Workers, uint Unreadable);

/// <summary>Counts the messages and the workers of the service's queues, without taking any message.</summary>
internal sealed class QueueDepths(Broker broker)
{
    /// <summary>The queues of RabbitMQ. The list is empty if the service runs without it.</summary>
    public async Task<List<QueueDepth>> Read()
    {
        if (broker.Address is null)
        {
            return [];
        }

        await using var connection = new BrokerChannel(broker);
        List<QueueDepth> depths = [];
        foreach (var queue in Queues.Consumed)
        {
            var state = await connection.Use(channel => Inspect(channel, queue));
            var unreadable = 0u;
            foreach (var errorQueue in Queues.DeadLetterQueues(queue))
            {
                unreadable += (await connection.Use(channel => Inspect(channel, errorQueue))).MessageCount;
            }

            depths.Add(new(queue, state.MessageCount, state.ConsumerCount, unreadable));
        }

        return depths;
    }

    private static async Task<QueueDeclareOk> Inspect(IChannel channel, string queue)
    {
        try
        {
            return await channel.QueueDeclarePassiveAsync(queue);
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            // A queue does not exist until a worker has run, nor an error queue until it gets its first message.
            return new(queue, messageCount: 0, consumerCount: 0);
        }
    }
}
