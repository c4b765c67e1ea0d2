using MassTransit;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Values CDS, swaps and the other trades that need only curves.</summary>
internal sealed class TradeValuationConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : IConsumer<ModelCalibrated>
{
    public async Task Consume(ConsumeContext<ModelCalibrated> context)
    {
        await runner.Run(context);
        _ = messenger.Publish(new ResultsStored(context.Message.Sequence));
        await dispatcher.SendNext();
    }
}
