using MathNet.Numerics.Distributions;
using RiskPipeline.Quant.Structural.FirmValue;

namespace RiskPipeline.Quant.Tests.Structural.FirmValue;

/// <summary>Random firms with assets of 100, from banks to lightly indebted ones.</summary>
internal static class Firms
{
    public static ZeroCouponDebt Debt(this Random random) =>
        new(random.Between(40, 95), random.Between(3, 10), random.Between(-0.01, 0.05), random.Between(0, 0.01));

    public static double Volatility(this Random random) => Math.Exp(random.Between(Math.Log(0.03), Math.Log(0.35)));

    public static double Gauss(this Random random) => Normal.Sample(random, 0, 1);

    public static AssetDynamics[] WithOptions(this Random random)
    {
        var sigma = random.Volatility();
        return
        [
            new MertonAssets(sigma),
            new ZhouAssets(sigma, random.Between(0.1, 2), sigma * random.Between(-1.5, 0.5), sigma * random.Between(0, 1)),
            new HestonAssets(
                sigma * sigma, random.Between(0.5, 3), sigma * sigma * random.Between(0.7, 1.5), sigma * random.Between(0.3, 2.5),
                random.Between(-0.8, 0.3)),
        ];
    }
}
