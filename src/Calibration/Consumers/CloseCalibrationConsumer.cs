using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Calibration.Consumers;

/// <summary>Lists the units of a close, and fits its curves and models.</summary>
internal sealed class CloseCalibrationConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : WorkConsumer<CloseStarted>(runner, dispatcher, messenger);
