using MathNet.Numerics.Distributions;

namespace RiskPipeline.Papers.Roesler;

/// <summary>The law of ln V where there is no default barrier, which stays normal (section 4.4).</summary>
public sealed record KalmanBenchmark(double Mean, double Variance)
{
    public double MeanAssets => Math.Exp(Mean + Variance / 2);

    public double Density(double assets) => LogNormal.PDF(Mean, Math.Sqrt(Variance), assets);

    /// <summary>The Kalman-Bucy filter over one step. It is exact for a signal that is linear within the step.</summary>
    public KalmanBenchmark After(FilterProblem problem, double step, double signalChange)
    {
        // With G = cosh kt + b sinh kt, the variance is G'/(c² G), and d(G mean) = drift G dt + G' dZ / c.
        var (c, sigma) = (problem.SignalStrength, problem.Volatility);
        var (k, b) = (c * sigma, Variance * c / sigma);
        var (cosh, sinh) = (Math.Cosh(k * step), Math.Sinh(k * step));
        var (g, integral) = (cosh + b * sinh, (sinh + b * (cosh - 1)) / k);
        var drift = problem.Drift - sigma * sigma / 2;
        return new((Mean + drift * integral + (g - 1) * signalChange / (c * step)) / g, k * (sinh + b * cosh) / (c * c * g));
    }

    /// <summary>A Galerkin scheme's mean of V after a signal, and the L1 distance of its density from the exact one.</summary>
    public (double MeanAssets, double DensityError) Compare(
        FilterProblem problem, GalerkinBasis basis, GalerkinScheme scheme, double step, IReadOnlyList<double> signalChanges)
    {
        var filter = new GalerkinFilter(problem, basis, step);
        var (state, exact) = (filter.Project(Density), this);
        foreach (var change in signalChanges)
        {
            filter.Step(state, change, scheme);
            exact = exact.After(problem, step, change);
        }

        return (filter.Mean(state, filter.Project(assets => assets)), filter.Distance(state, exact.Density));
    }
}
