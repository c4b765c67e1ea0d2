using System.Diagnostics;
using System.Net.Mime;
using System.Text;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>
/// Consumes quotes as plain JSON or CSV from RabbitMQ. A message is acknowledged once it is stored, or has been moved to the
/// error queue with its reason.
/// </summary>
internal sealed partial class BrokerFeed(Broker broker, GroupCommit intake, ApiOptions limits, ILogger<BrokerFeed> log)
    : BackgroundLoop(TimeSpan.FromSeconds(1), log), IBrokerClient
{
    private const ushort PrefetchCount = 256;
    private const int MaxReasonLength = 1000;

    private static readonly TimeSpan OutageRetryInterval = TimeSpan.FromMilliseconds(500);

    private volatile bool _isConnected;

    public bool IsConnected => _isConnected;

    // One run lasts as long as one connection.
    protected override async Task RunOnce(CancellationToken stopping)
    {
        await using var connection = new BrokerChannel(broker, Declare);
        try
        {
            await connection.Use(channel => Consume(channel, stopping));
        }
        finally
        {
            _isConnected = false;
        }
    }

    private static async Task Declare(IChannel channel)
    {
        Task DeclareQuorumQueue(string queue, params (string Name, object? Value)[] arguments) => channel.QueueDeclareAsync(
            queue, durable: true, exclusive: false, autoDelete: false,
            arguments.Append(("x-queue-type", "quorum")).ToDictionary());

        // A single active consumer keeps a feed's order. By default RabbitMQ 4 would drop a message after 20 deliveries.
        await DeclareQuorumQueue(Queues.ErrorQueueOf(Queues.Quotes), ("x-delivery-limit", int.MaxValue));
        await DeclareQuorumQueue(Queues.Quotes, ("x-delivery-limit", int.MaxValue), ("x-single-active-consumer", true));
    }

    private async Task<bool> Consume(IChannel channel, CancellationToken stopping)
    {
        var inbox = Channel.CreateUnbounded<Delivery>();
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, message) => Task.FromResult(
            inbox.Writer.TryWrite(new(message.DeliveryTag, new(message.BasicProperties), message.Body.ToArray())));
        consumer.UnregisteredAsync += (_, _) => Task.FromResult(inbox.Writer.TryComplete());
        await channel.BasicQosAsync(0, PrefetchCount, global: false, stopping);
        await channel.BasicConsumeAsync(Queues.Quotes, autoAck: false, consumer, stopping);
        _isConnected = true;
        while (await inbox.Reader.WaitToReadAsync(stopping) && channel.IsOpen)
        {
            var batch = await inbox.Reader.ReadAllAsync(CancellationToken.None).Take(inbox.Reader.Count).ToListAsync(stopping);
            await StoreOrDeadLetter(batch, consumer, stopping);
            await channel.BasicAckAsync(batch[^1].Tag, multiple: true, CancellationToken.None);
        }

        return true;
    }

    // If a batch fails it is bisected, until each message that cannot be stored is alone and can be dead-lettered.
    private async Task StoreOrDeadLetter(List<Delivery> batch, AsyncEventingBasicConsumer consumer, CancellationToken stopping)
    {
        try
        {
            using var span = Telemetry.Traces.StartActivity($"{Queues.Quotes} receive", ActivityKind.Consumer, batch[0].Trace);
            var submissions = batch.ConvertAll(delivery => delivery.Payload.Read(limits, TableFormats.Quotes));
            var receipts = await Store(submissions, consumer, stopping);
            foreach (var receipt in receipts.Where(receipt => receipt is { IsRepeat: false, Rejected.Count: > 0 }))
            {
                LogRejected(receipt.Rejected.Count, receipt.Name, receipt.Rejected[0].Reason);
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            if (batch is [var only])
            {
                await DeadLetter(only, error.Message, consumer.Channel);
                return;
            }

            await StoreOrDeadLetter(batch[..(batch.Count / 2)], consumer, stopping);
            await StoreOrDeadLetter(batch[(batch.Count / 2)..], consumer, stopping);
        }
    }

    // An outage is waited out here, because messages that went back to the queue could come again in another order.
    private async Task<Receipt[]> Store(
        List<Submission> submissions, AsyncEventingBasicConsumer consumer, CancellationToken stopping)
    {
        var sender = Actor.Unnamed("broker feed", $"queue {Queues.Quotes}", AccessRoles.Feed);
        while (consumer is { IsRunning: true, Channel.IsOpen: true })
        {
            try
            {
                return await intake.Submit(submissions.ConvertAll(submission => submission with { Actor = sender }));
            }
            catch (UnavailableException)
            {
                await Task.Delay(OutageRetryInterval, stopping);
            }
        }

        // The broker has requeued the messages, as after its consumer timeout. Storing them now could put them after newer ones.
        throw new OperationCanceledException("it has taken its messages back");
    }

    private async Task DeadLetter(Delivery delivery, string reason, IChannel channel)
    {
        var headers = new Dictionary<string, object?>(delivery.Properties.Headers ?? new Dictionary<string, object?>())
        {
            [Queues.ReasonHeader] = reason[..Math.Min(reason.Length, MaxReasonLength)],
        };
        var properties = new BasicProperties(delivery.Properties)
        {
            Headers = headers,
            Persistent = true,
            Expiration = null,
            UserId = null,
        };
        await Declare(channel);
        await channel.BasicPublishAsync("", Queues.ErrorQueueOf(Queues.Quotes), mandatory: true, properties, delivery.Body);
        Telemetry.Refused.Add(1);
        LogDeadLettered(reason);
    }

    [LoggerMessage(LogLevel.Warning, "A message was moved to the error queue: {Reason}")]
    private partial void LogDeadLettered(string reason);

    [LoggerMessage(LogLevel.Warning, "{Count} quotes of {Source} are stored but not used, the first for this reason: {Reason}")]
    private partial void LogRejected(int count, string source, string reason);

    private sealed record Delivery(ulong Tag, BasicProperties Properties, byte[] Body)
    {
        // A client that is not given a content type sends none or a default of its own, so anything but CSV is taken as JSON.
        public Payload Payload => new(
            $"message {string.Concat(Properties.MessageId?.Where(letter => !char.IsControl(letter)) ?? "without an id")}",
            Properties.ContentType?.StartsWith(MediaTypeNames.Text.Csv, StringComparison.OrdinalIgnoreCase) == true
                ? MediaTypeNames.Text.Csv
                : MediaTypeNames.Application.Json,
            Body,
            Properties.MessageId);

        public ActivityContext Trace => Properties.Headers?.TryGetValue("traceparent", out var header) == true
            && header is byte[] text && ActivityContext.TryParse(Encoding.ASCII.GetString(text), null, out var trace)
                ? trace
                : default;
    }
}
