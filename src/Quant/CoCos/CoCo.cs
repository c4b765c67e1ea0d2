using RiskPipeline.Quant.Bonds;

namespace RiskPipeline.Quant.CoCos;

/// <summary>A contingent convertible bond. Amounts are per unit of notional.</summary>
internal sealed record CoCo(BondTerms Terms, Trigger Trigger, Conversion Conversion)
{
    /// <summary>Basel III's minimum common equity ratio, and that minimum with the capital conservation buffer.</summary>
    private const double MinimumRatio = 0.045, BufferedRatio = 0.07;

    /// <summary>Whether it is Additional Tier 1 capital, so that Basel III's levels apply where the terms state none.</summary>
    public bool IsAdditionalTier1 { get; init; }

    /// <summary>The reported capital ratio below which coupons are cancelled, if it is stated. 0 stands for none.</summary>
    public double? StatedDistributionThreshold { get; init; }

    /// <summary>The capital ratio at which the regulator converts the bond, if it is stated. 0 stands for none.</summary>
    public double? StatedNonViability { get; init; }

    public double DistributionThreshold => StatedDistributionThreshold ?? (IsAdditionalTier1 ? BufferedRatio : 0);

    public double NonViability => StatedNonViability ?? (IsAdditionalTier1 ? Math.Min(MinimumRatio, Trigger.Level) : 0);

    /// <summary>
    /// The lowest capital ratio or share price so far that counts toward the trigger. If it is null, the pricer uses the latest.
    /// </summary>
    public double? LowestReading { get; init; }

    /// <summary>The fraction of the notional that no breach so far has stopped from paying coupons.</summary>
    public double PayingFraction
    {
        get
        {
            if (LowestReading is not { } lowest || lowest > Trigger.Level)
            {
                return 1;
            }

            return Conversion is PartialWriteDown partial
                ? Math.Max(1 - (Trigger.Level - lowest) / partial.Depth, 0)
                : Conversion.Remaining;
        }
    }

    public double Accrued(DateOnly date) => PayingFraction * Terms.Accrued(date);

    /// <summary>Whether coupons are cancelled while this is the last reported capital ratio.</summary>
    public bool StopsCouponsAt(double ratio) =>
        Trigger is CapitalTrigger && DistributionThreshold > 0 && ratio < DistributionThreshold;

    /// <summary>The bond's value in the structural model, by the pricer that its trigger needs.</summary>
    public CoCoValue Value(CoCoMarket market) =>
        Trigger is CapitalTrigger ? CapitalTriggerPricer.Value(this, market) : CoCoPricer.Value(this, market);
}
