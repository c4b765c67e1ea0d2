using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>
/// The legs of a CDS in each state of the chain: the value of 1 paid at a default before maturity, and of a continuous premium of
/// 1.
/// </summary>
internal sealed record StateLegs(double[] Protection, double[] Annuity)
{
    public static StateLegs[] At(
        IReadOnlyList<double> times, StateIntensity name, double maturity, HiddenChain chain, DiscountCurve rates)
    {
        var values = new StateValues(chain, new(name, LossGivenDefault: 1), rates);
        var protection = values.At(times, CreditFlows.Continuous(maturity, notional: 1, premium: 0));
        var annuity = values.At(times, CreditFlows.Continuous(maturity, notional: 0, premium: -1));
        return [.. protection.Zip(annuity, (paid, earned) => new StateLegs(paid, earned))];
    }

    public static StateLegs Today(StateIntensity name, double maturity, HiddenChain chain, DiscountCurve rates) =>
        At([0], name, maturity, chain, rates)[0];

    /// <summary>The par spread, divided by the loss given default.</summary>
    public double ImpliedHazard(HiddenChain chain) => chain.Mean(Protection) / chain.Mean(Annuity);
}
