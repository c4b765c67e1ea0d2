using MassTransit;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Calibration.Consumers;

/// <summary>Refits the models that no CDS value needs: correlations, banks, firms and counterparty models.</summary>
internal sealed class ModelCalibrationConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : IConsumer<CurvesCalibrated>
{
    public async Task Consume(ConsumeContext<CurvesCalibrated> context)
    {
        await runner.Run(context);
        _ = messenger.Publish(new ResultsStored(context.Message.Sequence));
        await dispatcher.SendNext();
    }
}
