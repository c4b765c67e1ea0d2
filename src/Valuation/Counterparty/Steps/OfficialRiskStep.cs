using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty.Steps;

/// <summary>
/// Computes a stored netting set's CVA and DVA under the model that its row names, once for all the steps that need them.
/// At a close the same simulation gives the details.
/// </summary>
internal sealed class OfficialRiskStep(NettingSetValuer valuer) : Step<ModelledRisk>("netting-set-official", Stage.SlowValuation)
{
    protected override ModelledRisk Run(string subject, IInputs inputs)
    {
        var set = inputs.Need<NettingSetCase>(subject);
        var detail = inputs.IsClosing ? ExposureDetail.All : ExposureDetail.None;
        return new NettingSetSimulation(set, valuer.ModelOf(set.Row), inputs).Run(detail);
    }
}
