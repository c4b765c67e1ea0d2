using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Options;

namespace RiskPipeline.Quant.Structural.FirmValue;

/// <summary>Assets that end in one of several lognormal laws, so that an option is a sum of Black's prices.</summary>
/// <param name="parts">Each has its forward as a multiple of the whole one, and the deviation of its log.</param>
internal sealed class LognormalMixture((double Weight, double Growth, double Deviation)[] parts) : TerminalLaw
{
    public override double Call(double forward, double strike) =>
        parts.Sum(part => part.Weight * Black.Call(forward * part.Growth, strike, part.Deviation, 1));

    public override double Put(double forward, double strike) =>
        parts.Sum(part => part.Weight * Black.Put(forward * part.Growth, strike, part.Deviation, 1));

    public override double Below(double forward, double strike) =>
        parts.Sum(part => part.Weight * Gaussian.Cdf(-Lognormal.D2(forward * part.Growth, strike, part.Deviation)));

    /// <summary>The density of the log of the assets over their forward.</summary>
    public double LogDensity(double x) =>
        parts.Sum(
            part => part.Weight * Gaussian.Density(Lognormal.D2(part.Growth, Math.Exp(x), part.Deviation)) / part.Deviation);

    /// <summary>The log of the assets over their forward, below which no part has more than a given mass.</summary>
    public double LogFloor(double mass) => parts.Where(part => part.Weight > 2 * mass).Min(part =>
        Math.Log(part.Growth) + part.Deviation * (Gaussian.Quantile(mass / part.Weight) - part.Deviation / 2));
}
