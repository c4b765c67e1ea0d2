using MathNet.Numerics.Distributions;

namespace RiskPipeline.Quant.Numerics;

/// <summary>The standard normal distribution.</summary>
internal static class Gaussian
{
    private const double FarTail = -30;

    public static double Density(double x) => Normal.PDF(0, 1, x);

    public static double Cdf(double x) => Normal.CDF(0, 1, x);

    /// <summary>exp(a) Cdf(x), also where the first factor alone would overflow or the second underflow.</summary>
    public static double ExpTimesCdf(double a, double x) =>
        a < 500 && x > FarTail ? Math.Exp(a) * Cdf(x) : Math.Exp(a + LogCdf(x));

    public static double LogCdf(double x)
    {
        if (x > FarTail)
        {
            return Math.Log(Cdf(x));
        }

        // The asymptotic series of Mills' ratio, whose next term is below 1e-15 this far out.
        var u = 1 / (x * x);
        var series = 1 - u * (1 - 3 * u * (1 - 5 * u * (1 - 7 * u * (1 - 9 * u * (1 - 11 * u)))));
        return Normal.PDFLn(0, 1, x) + Math.Log(series / -x);
    }

    public static double Quantile(double probability) => Normal.InvCDF(0, 1, probability);
}
