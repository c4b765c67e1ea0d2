using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Renews the live sensitivities of netting sets.</summary>
internal sealed class NettingSetRiskConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : WorkConsumer<NettingSetRiskDue>(runner, dispatcher, messenger);
