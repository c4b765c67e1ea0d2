using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Valuation.Consumers;

/// <summary>Values netting sets, tranches, CoCos and whatever else simulates or builds a lattice.</summary>
internal sealed class SimulationConsumer(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : WorkConsumer<SimulationsDue>(runner, dispatcher, messenger);
