namespace RiskPipeline.Quant.Numerics;

internal static class Fading
{
    /// <summary>1 − exp(−x), to full precision for a small x too. MathNet's Expm1 keeps only eight digits there.</summary>
    public static double Lost(double x) => Math.Abs(x) < 1 ? 2 * Math.Exp(-x / 2) * Math.Sinh(x / 2) : 1 - Math.Exp(-x);
}
