using System.Numerics;

namespace RiskPipeline.Quant.Copulas;

/// <summary>
/// A name defaults when its latent variable Z = A X + B Y is below its threshold. The common factor X and the idiosyncratic
/// factor Y may have any distributions. <see cref="FactorCopulas"/> builds the usual ones. A copula holds tables that are costly
/// to compute, so build it once for a set of parameters.
/// </summary>
internal sealed record FactorCopula : OneFactorCopula
{
    // This floor on the idiosyncratic loading makes the score practically infinite where that loading is 0.
    private const double MinIdiosyncraticLoading = 1e-150;

    private readonly (double Common, double Own) _loadings;
    private readonly LatentDistribution _latent;

    internal FactorCopula(
        FactorDistribution common, FactorDistribution own, (double Common, double Own) loadings, LatentDistribution latent)
    {
        Common = common;
        Own = own;
        _loadings = loadings;
        _latent = latent;
    }

    /// <summary>The distribution of the common factor X.</summary>
    internal FactorDistribution Common { get; }

    /// <summary>The distribution of a name's own, idiosyncratic factor Y.</summary>
    internal FactorDistribution Own { get; }

    /// <summary>The distribution function of Z.</summary>
    public double DefaultProbability(double threshold) => _latent.Cdf(threshold);

    internal override double Threshold(double defaultProbability) => Require.Fraction(defaultProbability, "a probability") switch
    {
        0 => double.NegativeInfinity,
        1 => double.PositiveInfinity,
        var probability => _latent.Quantile(probability),
    };

    internal override (double[] Nodes, double[] Weights) Quadrature(double[] thresholds, int names) =>
        Quadrature(thresholds, names, breaks: []);

    internal (double[] Nodes, double[] Weights) Quadrature(double[] thresholds, int names, double[] breaks)
    {
        // The last vector is padded with names that cannot default.
        var padded = new double[(thresholds.Length / Vector<double>.Count + 1) * Vector<double>.Count];
        padded.AsSpan().Fill(double.NegativeInfinity);
        thresholds.CopyTo(padded, 0);
        (double, double) DefaultCountMoments(double factor)
        {
            var (mean, variance) = (Vector<double>.Zero, Vector<double>.Zero);
            for (var first = 0; first < thresholds.Length; first += Vector<double>.Count)
            {
                var probability = Own.Cdf(Score(new(padded, first), new(factor)));
                mean += probability;
                variance += probability * (Vector<double>.One - probability);
            }

            var namesPerThreshold = (double)names / thresholds.Length;
            return (namesPerThreshold * Vector.Sum(mean), Math.Sqrt(namesPerThreshold * Vector.Sum(variance)));
        }

        Func<double, (double, double)> moments = names > 1 ? DefaultCountMoments : _ => (0, 0);
        return new FactorQuadrature(Common, [.. Transitions(thresholds)], moments) { Breaks = breaks }.Build();
    }

    internal IEnumerable<DefaultTransition> Transitions(IEnumerable<double> thresholds) =>
        from threshold in thresholds
        where double.IsFinite(threshold) && _loadings.Common > 0
        select new DefaultTransition(
            (threshold - _loadings.Own * Own.Mode) / _loadings.Common, Own.Scale * _loadings.Own / _loadings.Common);

    internal override Vector<double> Conditional(double threshold, Vector<double> factor) =>
        Own.Cdf(Score(new(threshold), factor));

    internal double Conditional(double threshold, double factor) => Conditional(threshold, new Vector<double>(factor))[0];

    // The name defaults if Y is below this score, (threshold - A X) / B.
    private Vector<double> Score(Vector<double> threshold, Vector<double> factor) =>
        (threshold - _loadings.Common * factor) * (1 / Math.Max(_loadings.Own, MinIdiosyncraticLoading));
}
