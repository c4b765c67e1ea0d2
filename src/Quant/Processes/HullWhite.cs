using MathNet.Numerics;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Processes;

/// <summary>
/// The short-rate model of Hull and White (1990), fitted to today's curve: r(t) = f(0, t) + <see cref="Convexity"/>(t) + z(t),
/// where f is today's instantaneous forward rate, dz = −a z dt + σ dW and z(0) = 0. Times are in years.
/// </summary>
/// <param name="MeanReversion">a, per year. It may be 0 or negative.</param>
/// <param name="Volatility">σ, the normal volatility of the short rate: 0.01 is 100 bp a year.</param>
public sealed record HullWhite(double MeanReversion, double Volatility)
{
    private const int SeriesTerms = 18;

    /// <summary>a, the speed of mean reversion, per year.</summary>
    public double MeanReversion { get; } = Require.Finite(MeanReversion, "the rate's mean reversion");

    /// <summary>σ, the normal volatility of the short rate, as a decimal.</summary>
    public double Volatility { get; } = Require.NotNegative(Volatility, "the rate's volatility");

    /// <summary>
    /// B(t) = (1 − exp(−a t)) / a, in years: the fall in the log price of a zero-coupon bond of term t for each unit of z.
    /// </summary>
    public double Duration(double time) => time * MeanDecay(MeanReversion * time);

    /// <summary>The integral of B from 0 to a time.</summary>
    internal double DurationIntegral(double time) => time * time * Remainder(2, MeanReversion * time);

    /// <summary>The derivative of B(time) by the mean reversion.</summary>
    internal double DurationBySpeed(double time)
    {
        const double CancellationLimit = 1e-3;
        return Math.Abs(MeanReversion * time) < CancellationLimit
            ? DurationIntegral(time) - time * Duration(time)
            : (time - (1 + MeanReversion * time) * Duration(time)) / MeanReversion;
    }

    /// <summary>The variance of the short rate at a time, σ² (1 − exp(−2a t)) / (2a).</summary>
    public double Variance(double time) => Volatility * Volatility * time * MeanDecay(2 * MeanReversion * time);

    /// <summary>The variance of the short rate's integral up to a time.</summary>
    internal double IntegralVariance(double time) =>
        Volatility * Volatility * time * time * time
        * (4 * Remainder(3, 2 * MeanReversion * time) - 2 * Remainder(3, MeanReversion * time));

    /// <summary>σ² B(t)² / 2, by which the risk-neutral mean of the short rate at a time exceeds today's forward rate.</summary>
    public double Convexity(double time)
    {
        var bondVolatility = Volatility * Duration(time);
        return bondVolatility * bondVolatility / 2;
    }

    /// <summary>The price at a future time of a zero-coupon bond that pays 1 at its maturity.</summary>
    /// <param name="today">Today's discount curve, to which the model is fitted.</param>
    /// <param name="time">The years from today to the pricing time.</param>
    /// <param name="maturity">The years from today to the payment.</param>
    /// <param name="z">The short rate at the pricing time, less its mean.</param>
    public double Bond(DiscountCurve today, double time, double maturity, double z)
    {
        var duration = Duration(maturity - time);
        return today.DiscountFactor(maturity) / today.DiscountFactor(time)
            * Math.Exp(-duration * (z + Convexity(time) + duration * Variance(time) / 2));
    }

    /// <summary>(1 − exp(−y)) / y.</summary>
    private static double MeanDecay(double y) => Math.Abs(y) < 1e-16 ? 1 : Exponentials.OneMinusExpNeg(y) / y;

    /// <summary>
    /// The scaled Taylor remainder of exp(−y), Σ (−y)^k / (k + order)! over k ≥ 0. It is summed as a series for a small y, where
    /// its closed form cancels.
    /// </summary>
    private static double Remainder(int order, double y)
    {
        if (order == 1)
        {
            return MeanDecay(y);
        }

        if (Math.Abs(y) >= 1)
        {
            return (1 / SpecialFunctions.Factorial(order - 1) - Remainder(order - 1, y)) / y;
        }

        var sum = 1.0;
        for (var k = SeriesTerms; k > 0; k--)
        {
            sum = 1 - y * sum / (k + order);
        }

        return sum / SpecialFunctions.Factorial(order);
    }
}
