using RiskPipeline.Quant.Counterparty.Collateral;

namespace RiskPipeline.Quant.Capital.SaCcr;

/// <summary>The terms under which the counterparty posts variation margin (CRE52.18 and CRE52.50).</summary>
/// <param name="UncalledExposure">
/// The largest exposure that triggers no call: their threshold plus their minimum transfer amount, less the net independent
/// collateral amount.
/// </param>
/// <param name="MarginPeriodDays">The margin period of risk in business days, after the supervisory floor.</param>
internal sealed record SupervisoryMargin(double UncalledExposure, int MarginPeriodDays)
{
    /// <summary>The supervisory floor on the margin period of risk under daily margin calls, in business days.</summary>
    public const int MarginPeriodFloor = 10;

    // A netting set with more trades than this has the longer floor, unless it is with a central counterparty.
    private const int LargeSetTrades = 5000;
    private const int MarginPeriodFloorOfLargeSets = 20;

    /// <summary>MF = 1.5 sqrt(MPoR / 1 year), which is the same for every trade.</summary>
    public double MaturityFactor => 1.5 * Math.Sqrt(MarginPeriodDays / SaCcrNettingSet.BusinessDaysPerYear);

    /// <summary>An agreement's terms, or null if the counterparty never posts, which makes the netting set unmargined.</summary>
    /// <param name="bilateralTrades">The number of trades in the netting set, or 0 if it is with a central counterparty.</param>
    public static SupervisoryMargin? Of(CollateralAgreement agreement, int bilateralTrades)
    {
        if (agreement.Rule == CollateralRule.None || double.IsPositiveInfinity(agreement.ThresholdCounterparty))
        {
            return null;
        }

        // The initial margin that we post is segregated, and so does not count.
        var independentCollateral = agreement.IndependentAmount + agreement.InitialMarginHeld;
        var floor = bilateralTrades > LargeSetTrades ? MarginPeriodFloorOfLargeSets : MarginPeriodFloor;
        return new(
            agreement.ThresholdCounterparty + agreement.MinimumTransferCounterparty - independentCollateral,
            Math.Max(agreement.MarginPeriodDays ?? floor, floor));
    }
}
