using MassTransit;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Computes the values, sensitivities, profiles and stresses of a close.</summary>
internal sealed class CloseValuationConsumer(UnitRunner runner, WorkDispatcher dispatcher) : IConsumer<CloseCalibrated>
{
    public async Task Consume(ConsumeContext<CloseCalibrated> context)
    {
        await runner.Run(context);
        await dispatcher.SendNext(context.Message.Run);
    }
}
