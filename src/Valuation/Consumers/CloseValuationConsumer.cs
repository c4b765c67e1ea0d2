using MassTransit;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Computes the values, sensitivities, profiles and stresses of a close.</summary>
internal sealed class CloseValuationConsumer(UnitRunner runner, WorkDispatcher dispatcher) : IConsumer<CloseCalibrated>
{
    public Task Consume(ConsumeContext<CloseCalibrated> context)
    {
        runner.Run(context);
        return dispatcher.SendNext(context.Message.Run);
    }
}
