using System.Numerics;

namespace RiskPipeline.Quant.Numerics;

/// <summary>Exponential functions that keep their precision near 0.</summary>
internal static class Exponentials
{
    /// <summary>1 − exp(−x), to full precision for a small x too. MathNet's Expm1 keeps only eight digits there.</summary>
    public static double OneMinusExpNeg(double x)
    {
        const double SeriesBelow = 0.25;
        if (!(Math.Abs(x) < SeriesBelow))
        {
            return 1 - Math.Exp(-x);
        }

        // The Taylor series to x^12 is exact to rounding there. Its terms are paired, so that few products wait for others.
        var square = x * x;
        var fourth = square * square;
        var low = -1.0 / 2 + x * (1.0 / 6) + square * (-1.0 / 24 + x * (1.0 / 120));
        var middle = -1.0 / 720 + x * (1.0 / 5040) + square * (-1.0 / 40320 + x * (1.0 / 362880));
        var high = -1.0 / 3628800 + x * (1.0 / 39916800) - square * (1.0 / 479001600);
        return x + square * (low + fourth * (middle + fourth * high));
    }

    /// <summary>1 − exp(−x) in each SIMD lane, to thirteen digits.</summary>
    public static Vector<double> OneMinusExpNeg(Vector<double> x)
    {
        const double SeriesLimit = 0.005;
        var one = Vector<double>.One;
        var series = x * (one - 0.5 * x * (one - 1.0 / 3 * x * (one - 0.25 * x * (one - 0.2 * x))));
        var isSmall = Vector.LessThan(Vector.Abs(x), new Vector<double>(SeriesLimit));
        return Vector.ConditionalSelect(isSmall, series, one - Vector.Exp(-x));
    }
}
