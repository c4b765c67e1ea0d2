using RiskPipeline.Quant.Copulas;

namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>The distribution of an obligor's loss given the common factor (Kolman 2017, IV.2.1 and IV.2.4).</summary>
internal sealed class ConditionalObligor : IConditionalLoss
{
    private const int MaxStackLength = 128;

    private readonly FactorCopula _copula;
    private readonly FactorCopula _recoveryCopula;
    private readonly (double Threshold, double Probability)[] _defaults;
    private readonly double[] _recoveryThresholds;

    private ConditionalObligor(Obligor obligor, Func<double, FactorCopula> copula)
    {
        _copula = copula(obligor.Correlation);
        _recoveryCopula = copula(obligor.RecoveryCorrelation);
        _defaults =
            [.. obligor.DefaultProbability.Outcomes.Select(outcome => (_copula.Threshold(outcome.Value), outcome.Probability))];
        _recoveryThresholds = new double[obligor.Recovery.Outcomes.Count - 1];
        var cumulative = 0.0;
        for (var outcome = 0; outcome < _recoveryThresholds.Length; outcome++)
        {
            cumulative += obligor.Recovery.Outcomes[outcome].Probability;
            _recoveryThresholds[outcome] = _recoveryCopula.Threshold(Math.Min(cumulative, 1));
        }

        Losses = [.. obligor.Losses];
    }

    /// <summary>The loss at default for each outcome of the recovery.</summary>
    public double[] Losses { get; }

    /// <summary>The conditional form of each obligor. Those with the same correlation share one copula.</summary>
    public static ConditionalObligor[] Of(IReadOnlyList<Obligor> obligors, Func<double, FactorCopula> copula)
    {
        var cache = new Dictionary<double, FactorCopula>();
        FactorCopula Cached(double correlation)
        {
            if (!cache.TryGetValue(correlation, out var result))
            {
                result = copula(correlation);
                cache[correlation] = result;
            }

            return result;
        }

        return [.. obligors.Select(obligor => new ConditionalObligor(obligor, Cached))];
    }

    /// <summary>The quadrature rule over the common factor that these obligors need.</summary>
    /// <param name="isGranular">
    /// Whether the names are finite in number. In the limit the loss has no variance given the factor.
    /// </param>
    public static FactorQuadrature Rule(ConditionalObligor[] obligors, bool isGranular = true, double[]? breaks = null)
    {
        (double Mean, double StdDev) Loss(double factor)
        {
            var mean = 0.0;
            var variance = 0.0;
            foreach (var obligor in obligors)
            {
                // Long and short positions are both taken as long, so that their changes cannot hide each other.
                var moments = obligor.Moments(factor);
                mean += Math.Abs(moments.Mean);
                variance += moments.Variance;
            }

            return (mean, Math.Sqrt(variance));
        }

        var transitions = obligors.SelectMany(obligor =>
            obligor._copula.Transitions(obligor._defaults.Select(outcome => outcome.Threshold))
                .Concat(obligor._recoveryCopula.Transitions(obligor._recoveryThresholds)));
        return new(obligors[0]._copula.Common, [.. transitions], isGranular ? Loss : _ => (0, 0)) { Breaks = breaks ?? [] };
    }

    public void FillProbabilities(double factor, Span<double> probabilities)
    {
        var defaultProbability = 0.0;
        var cumulative = 0.0;
        foreach (var (threshold, weight) in _defaults)
        {
            defaultProbability += weight * _copula.Conditional(threshold, factor);
        }

        for (var outcome = 0; outcome < Losses.Length; outcome++)
        {
            var nextCumulative = outcome < _recoveryThresholds.Length
                ? _recoveryCopula.Conditional(_recoveryThresholds[outcome], factor)
                : 1;
            probabilities[outcome] = defaultProbability * Math.Max(nextCumulative - cumulative, 0);
            cumulative = nextCumulative;
        }
    }

    public (double Mean, double Variance) Moments(double factor)
    {
        Span<double> probabilities =
            Losses.Length <= MaxStackLength ? stackalloc double[Losses.Length] : new double[Losses.Length];
        FillProbabilities(factor, probabilities);
        var mean = 0.0;
        var secondMoment = 0.0;
        for (var outcome = 0; outcome < Losses.Length; outcome++)
        {
            mean += probabilities[outcome] * Losses[outcome];
            secondMoment += probabilities[outcome] * Losses[outcome] * Losses[outcome];
        }

        return (mean, Math.Max(secondMoment - mean * mean, 0));
    }
}
