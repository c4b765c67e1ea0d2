using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Swaps;

namespace RiskPipeline.Quant.Fx;

/// <summary>
/// Builds the quoted instruments to which a cross-currency basis is fitted. The basis is a curve B, such that P(t) B(t)
/// discounts a foreign currency's payments under collateral in the domestic currency, where P is its own discount factor.
/// </summary>
internal sealed class FxInstruments(DiscountCurve foreign, DiscountCurve domestic)
{
    private DateOnly Today => foreign.Today;

    /// <summary>An outright forward, as the ratio of the foreign currency's forward price to its spot price.</summary>
    public CurveInstrument Forward(DateOnly spot, DateOnly delivery, double ratioToSpot)
    {
        // B(spot) / B(delivery) = (forward by interest parity) / (quoted forward).
        var parityRatio = domestic.Growth(spot, delivery) / foreign.Growth(spot, delivery);
        var instrument = new CurveInstrument(Today);
        instrument.AddInterest(spot, delivery, payment: Today, amount: 1, extra: 1 - parityRatio / ratioToSpot);
        return instrument;
    }

    /// <summary>A swap of two floating loans, with constant notionals that are exchanged at the spot rate.</summary>
    public CurveInstrument BasisSwap(SwapLeg foreignLeg, RateMarket foreignMarket, SwapLeg domesticLeg, RateMarket domesticMarket)
    {
        var start = domesticLeg.Start;
        var domesticValueAtStart =
            Flows(domesticLeg, domesticMarket).Sum(flow => flow.Amount / domestic.Growth(start, flow.Date));
        var instrument = new CurveInstrument(Today);
        foreach (var (date, amount) in Flows(foreignLeg, foreignMarket).Append((start, -domesticValueAtStart)))
        {
            instrument.AddPayment(date, amount * foreign.DiscountFactor(date));
        }

        return instrument;
    }

    /// <summary>
    /// A swap of two floating loans, of which one is repaid at the end of each period and lent again at the exchange rate of
    /// that day. The notional takes the forward rate, without a convexity adjustment.
    /// </summary>
    public CurveInstrument ResettingBasisSwap(
        SwapLeg foreignLeg, RateMarket foreignMarket, SwapLeg domesticLeg, RateMarket domesticMarket, bool resetsDomestic)
    {
        var instrument = new CurveInstrument(Today);
        if (resetsDomestic)
        {
            // In the foreign currency each period's loan is 1 at its start, and is then worth its domestic value.
            var loans = domesticLeg.Periods.Select(
                period => (period.Start, 1 - Repayment(domesticLeg, period, domesticMarket, domestic)));
            foreach (var (date, amount) in Flows(foreignLeg, foreignMarket).Concat(loans))
            {
                instrument.AddPayment(date, amount * foreign.DiscountFactor(date));
            }

            return instrument;
        }

        // In the domestic currency each period's loan is worth P(start) × (repayment × B(end) / B(start) − 1).
        foreach (var period in foreignLeg.Periods)
        {
            var loan = domestic.DiscountFactor(period.Start);
            var repaid = loan * Repayment(foreignLeg, period, foreignMarket, foreign);
            instrument.AddInterest(period.End, period.Start, payment: Today, repaid, extra: repaid - loan);
        }

        var domesticValue = Flows(domesticLeg, domesticMarket).Sum(flow => flow.Amount * domestic.DiscountFactor(flow.Date));
        instrument.AddPayment(Today, -domesticValue);
        return instrument;
    }

    private static IEnumerable<(DateOnly Date, double Amount)> Flows(SwapLeg leg, RateMarket market) =>
        leg.Periods.Select(period => (period.Payment, leg.Coupon(period, market))).Concat(leg.PrincipalFlows());

    /// <summary>The value, at the start of a period, of its interest and of a principal of 1 at its end.</summary>
    private static double Repayment(SwapLeg leg, RatePeriod period, RateMarket market, DiscountCurve discount) =>
        leg.Coupon(period, market) / discount.Growth(period.Start, period.Payment)
        + 1 / discount.Growth(period.Start, period.End);
}
