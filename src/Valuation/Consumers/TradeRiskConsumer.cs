using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Renews the live sensitivities and hedges of trades.</summary>
internal sealed class TradeRiskConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : WorkConsumer<TradeRiskDue>(runner, dispatcher, messenger);
