using MassTransit;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Renews the live sensitivities and hedges of trades.</summary>
internal sealed class TradeRiskConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : IConsumer<TradeRiskDue>
{
    public async Task Consume(ConsumeContext<TradeRiskDue> context)
    {
        await runner.Run(context);
        _ = messenger.Publish(new ResultsStored(context.Message.Sequence));
        await dispatcher.SendNext();
    }
}
