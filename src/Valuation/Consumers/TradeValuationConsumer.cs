using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Values CDS, swaps and the other trades that need only curves.</summary>
internal sealed class TradeValuationConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : WorkConsumer<ModelCalibrated>(runner, dispatcher, messenger);
