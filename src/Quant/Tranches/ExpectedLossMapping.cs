using RiskPipeline.Quant.Copulas;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Tranches;

/// <summary>Carries an index's base correlations over to a bespoke pool by the tranche loss proportion.</summary>
internal sealed class ExpectedLossMapping(CreditPool index, CreditPool bespoke, DateOnly today)
{
    // A pillar that has failed still needs a place, so that the tranches near it fail too.
    private const double CorrelationOfAFailure = 0.5;

    private readonly TrancheModel _index = new(index);
    private readonly TrancheModel _bespoke = new(bespoke);

    /// <summary>Null if defaults have wiped the pillar out.</summary>
    public CorrelationPillar? Move(CorrelationPillar pillar)
    {
        if (index.Settled.LeftBelow(pillar.Detachment) == 0)
        {
            return null;
        }

        var (copula, time) = (new GaussianCopula(pillar.Correlation ?? CorrelationOfAFailure), today.YearsUntil(pillar.Maturity));
        double Share(TrancheModel model, double strike) => model.BaseLoss(strike, copula, time) / model.Pool.ExpectedLoss(time);
        Require.That(index.ExpectedLoss(time) > 0 && bespoke.ExpectedLoss(time) > 0, "a pool that cannot lose cannot be mapped");
        var share = Share(_index, pillar.Detachment);
        var strike = Root.Between(each => Share(_bespoke, each) - share, bespoke.Settled.Loss, bespoke.LargestLoss, 1e-12);
        return pillar with { Detachment = Math.Min(strike ?? bespoke.LargestLoss, 1) };
    }
}
