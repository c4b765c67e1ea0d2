using MassTransit;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Renews the live sensitivities of netting sets.</summary>
internal sealed class NettingSetRiskConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : IConsumer<NettingSetRiskDue>
{
    public async Task Consume(ConsumeContext<NettingSetRiskDue> context)
    {
        await runner.Run(context);
        _ = messenger.Publish(new ResultsStored(context.Message.Sequence));
        await dispatcher.SendNext();
    }
}
