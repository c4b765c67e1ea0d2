using System.Runtime.CompilerServices;

namespace RiskPipeline.Quant.Processes;

/// <summary>
/// The closed forms of first passage up to one time, from the reflection principle (Rösler 2015, section 3.3). From a distance
/// of 0 or less the passage is immediate.
/// </summary>
internal sealed class PassageByTime
{
    private const double DensityAtZero = 0.3989422804014327;

    private readonly double _time;
    private readonly double _drift;
    private readonly double _g;
    private readonly double _discount;
    private readonly double _perVariance;
    private readonly double _perDeviation;

    public PassageByTime(FirstPassage motion, double time, double rate)
    {
        (_time, _drift, _discount) = (Require.NotNegative(time, "a time"), motion.Drift, Math.Exp(-rate * time));
        (_perVariance, _perDeviation) = (1 / (motion.Volatility * motion.Volatility), 1 / (motion.Volatility * Math.Sqrt(time)));

        // The payments are even in g, so a tiny g gives their limit at 0 to eight digits without dividing by 0.
        _g = Math.Max(motion.DiscountedDrift(rate), 1e-5 * motion.Volatility);
    }

    /// <summary>Q(tau > time).</summary>
    public double Survival(double distance) => At(distance).Survival;

    /// <summary>E[exp(-rate tau); tau ≤ time].</summary>
    public double Payment(double distance) => At(distance).Payment;

    /// <summary>Both of those, and the payment with a factor tau, which gives a CDS its accrual at default.</summary>
    public (double Survival, double Payment, double TimeWeighted) At(double distance)
    {
        if (distance <= 0 || _time == 0)
        {
            return distance > 0 ? (1, 0, 0) : (0, 1, 0);
        }

        var z = (distance + _drift * _time) * _perDeviation;
        var density = DensityAtZero * Math.Exp(-z * z / 2);
        var free = z <= 0 ? density * MillsRatio.At(-z) : 1 - density * MillsRatio.At(z);
        var image = ExpTimesCdf(-2 * _drift * distance * _perVariance, (_drift * _time - distance) * _perDeviation, density);
        var discounted = density * _discount;
        var a = ExpTimesCdf(-(_drift + _g) * distance * _perVariance, (_g * _time - distance) * _perDeviation, discounted);
        var b = discounted * MillsRatio.At((_g * _time + distance) * _perDeviation);
        return (free - image, a + b, distance / _g * (a - b));
    }

    /// <summary>exp(exponent) Cdf(z), given exp(exponent) Density(z). The exponent is large only where z is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ExpTimesCdf(double exponent, double z, double density) =>
        z <= 0 ? density * MillsRatio.At(-z) : Math.Exp(exponent) - density * MillsRatio.At(z);
}
