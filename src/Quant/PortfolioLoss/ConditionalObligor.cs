using RiskPipeline.Quant.Copulas;

namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>An obligor's chances of each of its losses given the common factor (Kolman 2017, IV.2.1 and IV.2.4).</summary>
internal sealed class ConditionalObligor : IConditionalLoss
{
    private readonly FactorCopula _copula;
    private readonly FactorCopula _recoveryCopula;
    private readonly (double Threshold, double Chance)[] _defaults;
    private readonly double[] _recoveryThresholds;

    private ConditionalObligor(Obligor obligor, Func<double, FactorCopula> copula)
    {
        (_copula, _recoveryCopula) = (copula(obligor.Correlation), copula(obligor.RecoveryCorrelation));
        _defaults = [.. obligor.DefaultProbability.Outcomes.Select(each => (_copula.Threshold(each.Value), each.Chance))];
        _recoveryThresholds = new double[obligor.Recovery.Outcomes.Count - 1];
        for (var (outcome, below) = (0, 0.0); outcome < _recoveryThresholds.Length; outcome++)
        {
            below += obligor.Recovery.Outcomes[outcome].Chance;
            _recoveryThresholds[outcome] = _recoveryCopula.Threshold(Math.Min(below, 1));
        }

        Losses = [.. obligor.Losses];
    }

    /// <summary>For each outcome of the recovery.</summary>
    public double[] Losses { get; }

    public static ConditionalObligor[] Of(IReadOnlyList<Obligor> obligors, Func<double, FactorCopula> copula)
    {
        var made = new Dictionary<double, FactorCopula>();
        FactorCopula Shared(double correlation) =>
            made.GetValueOrDefault(correlation) ?? (made[correlation] = copula(correlation));
        return [.. obligors.Select(obligor => new ConditionalObligor(obligor, Shared))];
    }

    /// <summary>The rule for the factor that these obligors need.</summary>
    /// <param name="isGranular">False in the limit of infinitely many names, where the loss has no noise of its own.</param>
    public static FactorRule Rule(ConditionalObligor[] obligors, bool isGranular = true, double[]? breaks = null)
    {
        (double, double) Loss(double factor)
        {
            var (mean, variance) = (0.0, 0.0);
            foreach (var each in obligors)
            {
                // Long and short positions are both taken as long, so that their changes cannot hide each other.
                var moments = each.Moments(factor);
                (mean, variance) = (mean + Math.Abs(moments.Mean), variance + moments.Variance);
            }

            return (mean, Math.Sqrt(variance));
        }

        var transitions = obligors.SelectMany(each => each._copula.Transitions(each._defaults.Select(atom => atom.Threshold))
            .Concat(each._recoveryCopula.Transitions(each._recoveryThresholds)));
        return new(obligors[0]._copula.Common, [.. transitions], isGranular ? Loss : _ => (0, 0)) { Breaks = breaks ?? [] };
    }

    public void Chances(double factor, Span<double> chances)
    {
        var (probability, below) = (0.0, 0.0);
        foreach (var (threshold, chance) in _defaults)
        {
            probability += chance * _copula.Conditional(threshold, factor);
        }

        for (var outcome = 0; outcome < Losses.Length; outcome++)
        {
            var upTo =
                outcome < _recoveryThresholds.Length ? _recoveryCopula.Conditional(_recoveryThresholds[outcome], factor) : 1;
            (chances[outcome], below) = (probability * Math.Max(upTo - below, 0), upTo);
        }
    }

    public (double Mean, double Variance) Moments(double factor)
    {
        Span<double> chances = Losses.Length <= 128 ? stackalloc double[Losses.Length] : new double[Losses.Length];
        Chances(factor, chances);
        var (mean, square) = (0.0, 0.0);
        for (var outcome = 0; outcome < Losses.Length; outcome++)
        {
            mean += chances[outcome] * Losses[outcome];
            square += chances[outcome] * Losses[outcome] * Losses[outcome];
        }

        return (mean, Math.Max(square - mean * mean, 0));
    }
}
