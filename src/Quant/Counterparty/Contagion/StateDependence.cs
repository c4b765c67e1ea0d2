using System.Numerics.Tensors;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>How strongly a name depends on the hidden state.</summary>
/// <param name="Steepness">The b by which the intensity is multiplied by exp(b) from each state to the next.</param>
/// <param name="TargetCorrelation">The default correlation wanted between the name and an independent twin of it.</param>
/// <param name="Correlation">The default correlation that this steepness gives.</param>
/// <param name="OutOfReach">Whether no steepness in range gives the target, so that the nearest was taken.</param>
public sealed record SteepnessFit(double Steepness, double TargetCorrelation, double Correlation, bool OutOfReach);

/// <summary>The shape of a fitted name's intensity over the states, and the search for it.</summary>
internal static class StateDependence
{
    public const double MaxSteepness = 1.5;

    /// <summary>The intensity's shape: exp(b k) in state k, scaled to a mean of 1 under the prior.</summary>
    public static double[] Shape(HiddenChain chain, double steepness)
    {
        if (steepness is not (>= 0 and <= MaxSteepness))
        {
            throw new OutOfDomainException(
                FormattableString.Invariant($"a steepness must be from 0 to {MaxSteepness}, but is {steepness}"));
        }

        var shape = new double[chain.States];
        for (var state = 0; state < shape.Length; state++)
        {
            shape[state] = state;
        }

        SimdMath.ExpOfMultiple(steepness, shape, shape);
        TensorPrimitives.Divide(shape, chain.Mean(shape), shape);
        return shape;
    }

    /// <summary>Finds the steepness at which two copies of a name have the given default correlation over a horizon.</summary>
    /// <param name="fitLevels">The name's intensity at a steepness, fitted at least as far as the horizon.</param>
    public static SteepnessFit Fit(
        HiddenChain chain, Func<double, StateIntensity> fitLevels, double twinCorrelation, double horizon)
    {
        // The search has already tried the steepness that it returns.
        var tried = new Dictionary<double, double>();
        double Correlation(double steepness)
        {
            if (!tried.TryGetValue(steepness, out var correlation))
            {
                var name = fitLevels(steepness);
                tried[steepness] = correlation = steepness == 0 ? 0 : chain.DefaultCorrelation(name, name, horizon);
            }

            return correlation;
        }

        double RelativeError(double steepness) => Correlation(steepness) / twinCorrelation - 1;

        var root = Require.Fraction(twinCorrelation, "a default correlation") == 0
            ? 0
            : Root.OfRising(RelativeError, guess: 0.5, step: 0.125, (0, MaxSteepness), accuracy: 1e-9);
        var fitted = root ?? MaxSteepness;
        return new(fitted, twinCorrelation, Correlation(fitted), OutOfReach: root is null);
    }

    /// <summary>The default correlation of two identical names in the Gaussian copula, by Plackett's (1954) integral.</summary>
    public static double TwinCorrelation(double defaultProbability, double assetCorrelation)
    {
        var threshold = Gaussian.Quantile(defaultProbability);
        var (angles, weights) = GaussLegendre.Panels([0, Math.Asin(assetCorrelation)], order: 24);
        var covariance = angles.Zip(
            weights, (angle, weight) => weight * Math.Exp(-threshold * threshold / (1 + Math.Sin(angle))));
        return Math.Min(covariance.Sum() / (2 * Math.PI) / (defaultProbability * (1 - defaultProbability)), 1);
    }
}
