using MassTransit;
using Microsoft.Extensions.Logging;

namespace RiskPipeline.Shared.Messages;

/// <summary>
/// Sends prompts. One that the broker does not take in time is dropped, because consumers also look for work by themselves.
/// </summary>
public sealed partial class Messenger(IBus bus, ILogger<Messenger> log)
{
    // With the broker down MassTransit waits for it to come back, however long that takes.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    public Task Publish(object message) => Try(message, token => bus.Publish(message, token));

    public Task Send(string queue, object message) => Try(message, async token =>
    {
        var endpoint = await bus.GetSendEndpoint(new($"exchange:{queue}"));
        await endpoint.Send(message, token);
    });

    private async Task Try(object message, Func<CancellationToken, Task> send)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            await send(patience.Token).WaitAsync(patience.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or MassTransitException or IOException
            or RabbitMQ.Client.Exceptions.RabbitMQClientException)
        {
            Dropped(message.GetType().Name, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Debug, "The broker did not take {Message} ({Cause}); the work stays due")]
    private partial void Dropped(string message, string cause);
}
