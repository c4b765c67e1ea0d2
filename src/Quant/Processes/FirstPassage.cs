using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Processes;

/// <summary>
/// The first time, tau, at which a Brownian motion with drift falls to 0 from a distance above it. From a distance of 0 or
/// less, tau is 0. The formulas follow from the reflection principle; see Rösler (2015), section 3.3.
/// </summary>
internal readonly record struct FirstPassage(double Drift, double Volatility)
{
    private double Variance => Volatility * Volatility;

    /// <summary>Q(tau > time).</summary>
    public double Survival(double distance, double time)
    {
        if (distance <= 0 || time <= 0)
        {
            return distance > 0 ? 1 : 0;
        }

        var deviation = Volatility * Math.Sqrt(time);
        return Gaussian.Cdf((distance + Drift * time) / deviation)
            - Gaussian.ExpTimesCdf(-2 * Drift * distance / Variance, (Drift * time - distance) / deviation);
    }

    /// <summary>E[exp(-rate tau); tau ≤ time], and the same with a factor tau, which gives a CDS its accrual at default.</summary>
    public (double Value, double TimeWeighted) PaymentAtPassage(double distance, double time, double rate)
    {
        if (distance <= 0 || time <= 0)
        {
            return (distance > 0 ? 0 : 1, 0);
        }

        // Both results are even in g, so a tiny g gives their limit at 0 to ten digits without dividing by 0.
        var g = Math.Max(DiscountedDrift(rate), 1e-6 * Volatility);
        var deviation = Volatility * Math.Sqrt(time);
        var a = Gaussian.ExpTimesCdf(-distance * (Drift + g) / Variance, (g * time - distance) / deviation);
        var b = Gaussian.ExpTimesCdf(-distance * (Drift - g) / Variance, (-g * time - distance) / deviation);
        return (a + b, distance / g * (a - b));
    }

    /// <summary>The alpha for which E[exp(-rate tau)] = exp(alpha distance), with no limit on time.</summary>
    public double PerpetualExponent(double rate) => -(Drift + DiscountedDrift(rate)) / Variance;

    /// <summary>The density at <paramref name="end"/> of the paths from <paramref name="start"/> that have not touched 0.</summary>
    public double KilledDensity(double start, double end, double time)
    {
        var deviation = Volatility * Math.Sqrt(time);
        var untouched = 1 - Math.Exp(-2 * start * end / (deviation * deviation));
        return Gaussian.Density((end - start - Drift * time) / deviation) / deviation * untouched;
    }

    private double DiscountedDrift(double rate)
    {
        var square = Drift * Drift + 2 * rate * Variance;
        Require.That(square >= 0, "the rate is too negative for a payment at first passage to have a closed form");
        return Math.Sqrt(square);
    }
}
