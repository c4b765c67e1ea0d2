using MassTransit;
using RiskPipeline.Reporting.Live;
using RiskPipeline.Shared.Messages;

namespace RiskPipeline.Reporting.Consumers;

/// <summary>Passes new results on to this process's subscribers: the event stream and, with RabbitMQ, the exchange.</summary>
internal sealed class ResultsConsumer(ChangeFeed stream, ResultsExchange? exchange = null)
    : IConsumer<ResultsStored>, IConsumer<SnapshotSealed>
{
    public Task Consume(ConsumeContext<ResultsStored> context) => WakePublishers();

    public Task Consume(ConsumeContext<SnapshotSealed> context) => WakePublishers();

    // They read what has changed from the store, so many messages lead to one update.
    private Task WakePublishers()
    {
        stream.Wake();
        exchange?.Wake();
        return Task.CompletedTask;
    }
}
