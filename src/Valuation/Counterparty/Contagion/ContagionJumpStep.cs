using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty.Contagion;

/// <summary>Prepares a name's reaction to other names' defaults, once for all netting sets and all defaults.</summary>
internal sealed class ContagionJumpStep() : Step<ContagionJump>("contagion-jump", Stage.SlowValuation)
{
    protected override ContagionJump Run(string subject, IInputs inputs) =>
        new(inputs.Need<CreditCurve>(subject), inputs.Need<SteepnessFit>(subject).Steepness);
}
