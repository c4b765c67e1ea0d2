using MathNet.Numerics.Distributions;

namespace RiskPipeline.Quant.Numerics;

/// <summary>The standard normal distribution.</summary>
internal static class Gaussian
{
    public static double Density(double x) => Normal.PDF(0, 1, x);

    public static double Cdf(double x) => Normal.CDF(0, 1, x);

    public static double Quantile(double probability) => Normal.InvCDF(0, 1, probability);
}
