using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Credit;

/// <summary>One pricer for all of an index's tranches, so that those which share a strike share its work.</summary>
internal sealed class TranchePricerStep() : Step<TranchePricer>("tranche-pricer", Stage.SlowValuation)
{
    protected override TranchePricer Run(string subject, IInputs inputs) => new(
        inputs.AdjustedPool(subject),
        inputs.Need<BaseCorrelations>(subject),
        inputs.Need<DiscountCurve>(new CreditIndex(subject, inputs).Currency));
}
