using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Cds;

/// <summary>Solves one hazard rate for each quote, shortest first.</summary>
internal static class CreditBootstrap
{
    // Default is then expected within hours, so a price that needs more is above the loss itself.
    private const double MaxHazardRate = 1000;

    public static CreditCurve Fit(IEnumerable<CdsQuote> quotes, double recovery, DiscountCurve rates, CdsConventions conventions)
    {
        CreditCurve? curve = null;
        foreach (var quote in quotes.OrderBy(quote => quote.Maturity))
        {
            var schedule = new CdsSchedule(rates.Today, quote.Maturity, conventions);
            curve = Extend(curve, quote, quote.AsUpfront(recovery, rates, conventions), schedule, recovery, rates);
        }

        return curve ?? throw new OutOfDomainException("a credit curve needs at least one quote");
    }

    /// <summary>Adds to a curve the pillar on which a contract has the given price.</summary>
    public static CreditCurve Extend(
        CreditCurve? shorter, CdsQuote quote, UpfrontQuote price, CdsSchedule schedule, double recovery, DiscountCurve rates)
    {
        double[] times = [.. shorter?.Times ?? [], rates.Today.YearsUntil(quote.Maturity)];
        double[] hazards = [.. shorter?.HazardRates ?? [], 0];
        if (times is [.., var previous, var last] && previous == last)
        {
            throw new OutOfDomainException($"two quotes share the pillar {quote.Pillar}");
        }

        CreditCurve With(double hazard)
        {
            hazards[^1] = hazard;
            return new(rates.Today, times, hazards, recovery);
        }

        double Excess(double hazard) =>
            IsdaCdsPricer.Legs(schedule, With(hazard), rates).CleanUpfront(price.Coupon, schedule, rates) - price.Upfront;

        var spread =
            Require.NotNegative(price.Coupon, "a spread or coupon") + Require.Finite(price.Upfront, "an upfront") / times[^1];
        var guess = Math.Max(spread / (1 - Require.Recovery(recovery)), 1e-4);
        return With(Root.OfRising(Excess, guess, guess / 8, (0, MaxHazardRate)) ?? throw new CalibrationException(
            $"the {quote.Describe()} at pillar {quote.Pillar} "
            + (Excess(0) > 0 ? "needs a negative hazard rate" : "is too high for the recovery and any shorter quotes")));
    }
}
