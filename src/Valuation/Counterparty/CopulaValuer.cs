using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>
/// The netting set model in which the reference names and the two parties have CIR++ intensities, and a one-factor Gaussian
/// copula links their defaults.
/// </summary>
internal sealed class CopulaValuer() : CirValuer("copula", hasCopula: true)
{
    public override CreditModel Credit(
        NettingSetCase set, Portfolio portfolio, CrossAssetModel market, Func<string, IInputs> marketOf)
    {
        NotePartlyCarried(
            set,
            netted => netted.Legs.Any(leg => leg.Factor.Kind == FactorKind.Spread),
            ids => $"the {Name} model leaves out that the spread under {ids} jumps at a default",
            marketOf(portfolio.Counterparty));
        return base.Credit(set, portfolio, market, marketOf);
    }
}
