using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Computes the values, sensitivities, profiles and stresses of a close.</summary>
internal sealed class CloseValuationConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : WorkConsumer<CloseCalibrated>(runner, dispatcher, messenger);
