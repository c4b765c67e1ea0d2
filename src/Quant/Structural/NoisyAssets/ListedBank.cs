using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>A bank as it is fitted for contracts on its share price: options, and CoCos with a market trigger.</summary>
/// <param name="StatedSignalStrength">The signal strength in the entity's row, or null if it gives none.</param>
internal sealed record ListedBank(CurveFit Fit, double? StatedSignalStrength)
{
    public ShareMarket Shares(DiscountCurve rates, double sharePrice, double dividendYield) =>
        new(Fit.Model(), rates, sharePrice, dividendYield) { JumpSurvival = Fit.JumpSurvival() };
}
