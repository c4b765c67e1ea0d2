using MassTransit;
using Microsoft.Extensions.Logging;

namespace RiskPipeline.Shared.Messages;

/// <summary>
/// Sends messages, and drops one that the broker does not take in time. The store still holds what it was about.
/// </summary>
public sealed partial class Messenger(IBus bus, ILogger<Messenger> log)
{
    // With the broker down MassTransit waits for it to come back, however long that takes.
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(10);

    public Task Publish(object message) => SendOrDrop(message, token => bus.Publish(message, token));

    internal Task Send(string queue, object message) => SendOrDrop(message, async token =>
    {
        var endpoint = await bus.GetSendEndpoint(new($"exchange:{queue}"));
        await endpoint.Send(message, token);
    });

    private async Task SendOrDrop(object message, Func<CancellationToken, Task> send)
    {
        using var timeout = new CancellationTokenSource(SendTimeout);
        try
        {
            await send(timeout.Token).WaitAsync(timeout.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or MassTransitException or IOException
            or RabbitMQ.Client.Exceptions.RabbitMQClientException)
        {
            LogDropped(message.GetType().Name, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Debug, "The broker did not take {Message} ({Cause})")]
    private partial void LogDropped(string message, string cause);
}
