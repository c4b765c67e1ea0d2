using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>A bank as it is fitted for contracts on its share price: options, and CoCos with a market trigger.</summary>
internal sealed record ListedBank(CurveFit Fit)
{
    public ShareMarket Shares(DiscountCurve rates, double sharePrice, double dividendYield) =>
        new(Fit.Model(), rates, sharePrice, dividendYield) { JumpSurvival = Fit.JumpSurvival() };
}
