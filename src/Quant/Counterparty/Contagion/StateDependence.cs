using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>How strongly a name depends on the hidden state.</summary>
/// <param name="Steepness">b: the intensity is multiplied by exp(b) from each state to the next.</param>
/// <param name="TargetCorrelation">The default correlation wanted between the name and an independent twin of it.</param>
/// <param name="Correlation">The one that this steepness gives.</param>
/// <param name="OutOfReach">No steepness in range gives the target, and the nearest was taken.</param>
public sealed record SteepnessFit(double Steepness, double TargetCorrelation, double Correlation, bool OutOfReach);

/// <summary>The shape of a fitted name's intensity over the states, and the search for it.</summary>
internal static class StateDependence
{
    public const double Max = 1.5;

    /// <summary>exp(b k) in state k, scaled to a mean of 1 under the prior.</summary>
    public static double[] Shape(HiddenChain chain, double steepness)
    {
        Require.That(
            steepness is >= 0 and <= Max,
            FormattableString.Invariant($"a steepness must be from 0 to {Max}, but is {steepness}"));
        double[] growth = [.. Enumerable.Range(0, chain.States).Select(state => Math.Exp(steepness * state))];
        var mean = chain.Mean(growth);
        return Array.ConvertAll(growth, factor => factor / mean);
    }

    /// <param name="fitLevels">The name's intensity at a steepness, fitted at least as far as the horizon.</param>
    public static SteepnessFit Fit(
        HiddenChain chain, Func<double, StateIntensity> fitLevels, double twinCorrelation, double horizon)
    {
        double Correlation(double steepness)
        {
            var name = fitLevels(steepness);
            return steepness == 0 ? 0 : chain.DefaultCorrelation(name, name, horizon);
        }

        var root = Require.Fraction(twinCorrelation, "a default correlation") == 0
            ? 0
            : Root.OfRising(trial => Correlation(trial) / twinCorrelation - 1, guess: 0.5, step: 0.125, (0, Max), accuracy: 1e-9);
        return new(root ?? Max, twinCorrelation, Correlation(root ?? Max), OutOfReach: root is null);
    }

    /// <summary>The default correlation of two like names in the Gaussian copula, by Plackett's (1954) integral.</summary>
    public static double TwinCorrelation(double defaultProbability, double assetCorrelation)
    {
        var threshold = Gaussian.Quantile(defaultProbability);
        var (angles, weights) = GaussLegendre.Panels([0, Math.Asin(assetCorrelation)], order: 24);
        var covariance = angles.Zip(
            weights, (angle, weight) => weight * Math.Exp(-threshold * threshold / (1 + Math.Sin(angle))));
        return Math.Min(covariance.Sum() / (2 * Math.PI) / (defaultProbability * (1 - defaultProbability)), 1);
    }
}
