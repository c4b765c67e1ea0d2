using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Calibration.Consumers;

/// <summary>Refits the rate and credit curves that a batch of inputs has moved, and lists the units of a changed book.</summary>
internal sealed class CurveCalibrationConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : WorkConsumer<QuotesAccepted>(runner, dispatcher, messenger);
