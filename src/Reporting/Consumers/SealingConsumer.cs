using MassTransit;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Shared.Messages;

namespace RiskPipeline.Reporting.Consumers;

/// <summary>Seals a close once everything in it is valued.</summary>
internal sealed class SealingConsumer(Sealer sealer, Messenger messenger) : IConsumer<CloseValued>
{
    public Task Consume(ConsumeContext<CloseValued> context) =>
        sealer.Seal(context.Message) is { Version: { } version } snapshot
            ? messenger.Publish(new SnapshotSealed(snapshot.Date, version))
            : Task.CompletedTask;
}
