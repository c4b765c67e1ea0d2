using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Calibration.Consumers;

/// <summary>Refits the models that no CDS value needs: correlations, banks, firms and counterparty models.</summary>
internal sealed class ModelCalibrationConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : WorkConsumer<CurvesCalibrated>(runner, dispatcher, messenger);
