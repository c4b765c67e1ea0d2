using MathNet.Numerics.Statistics;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// Prices the CoCos of Rösler (2015), chapter 5, from the outlook of their trigger. Their coupons are never cancelled and no
/// regulator steps in: <see cref="CapitalTriggerPricer"/> adds that for a trigger on the capital ratio.
/// </summary>
internal static class CoCoPricer
{
    /// <summary>
    /// The value of what is due after today, which is nothing from maturity on. A callable bond is priced to the call that is
    /// worst for the holder.
    /// </summary>
    public static CoCoValue Value(CoCo coco, CoCoMarket market)
    {
        Require.That(coco.Conversion is not PartialWriteDown, "a partial write-down needs the pricer of capital triggers");
        var today = market.Rates.Today;
        var terms = coco.Terms;
        var flows = terms.Flows().Where(flow => flow.IsAfter(today)).ToList();
        if (flows.Count == 0)
        {
            return CoCoValue.Redeemed(terms.Maturity);
        }

        var lowest = coco.LowestReading ?? coco.Trigger.Latest(market);
        var isBreached = lowest <= coco.Trigger.Level;
        var outlooks = isBreached
            ? [new BreachedOutlook(market.Bank, today.YearsUntil(terms.Maturity))]
            : coco.Trigger.Outlooks(market, terms.Maturity, coco.Conversion);

        // Returns the price to an end date in each batch of paths. There is one batch unless the trigger is simulated.
        double[] Prices(DateOnly end)
        {
            (double Time, double Amount)[] payments =
            [
                .. from flow in flows
                   where flow.Date <= end
                   let amount = flow.Coupon + (flow.Date == end ? 1 : 0)
                   select (today.YearsUntil(flow.Date), amount / market.Rates.Growth(flow.Date, flow.Payment)),
            ];
            CoCoLegs Legs(ConversionOutlook outlook) => new(outlook, payments, market.Rates, market.JumpSurvival);
            return [.. outlooks.Select(outlook => coco.Conversion.Price(Legs(outlook), market))];
        }

        var worst = terms.Ends(today).Select(end => (End: end, Prices: Prices(end))).MinBy(call => call.Prices.Mean());
        return new(Means(outlooks, today.YearsUntil(worst.End), market.JumpSurvival))
        {
            DirtyPrice = worst.Prices.Mean(),
            Accrued = (coco with { LowestReading = lowest }).Accrued(today),
            End = worst.End,
            IsBreached = isBreached,
            StdError = outlooks.Count > 1 ? worst.Prices.StandardDeviation() / Math.Sqrt(outlooks.Count) : null,
        };
    }

    private static ConversionMeans Means(
        IReadOnlyList<ConversionOutlook> outlooks, double years, Func<double, double> jumpSurvival)
    {
        double AtConversion(ConversionOutlook outlook, Func<double, double> ofDistance) =>
            outlook.AtConversion(ofDistance, years, rate: 0).Sum(payment => payment.Value * jumpSurvival(payment.Time));
        return new(
            Converted: () => outlooks.Average(outlook => AtConversion(outlook, _ => 1)),
            Unconverted: () => jumpSurvival(years) * outlooks.Average(outlook => outlook.Unconverted(years)),
            Shares: () => outlooks.Average(outlook => AtConversion(outlook, outlook.EquityAt) / outlook.Bank.Equity),
            Assets: () => outlooks.Average(outlook => AtConversion(outlook, Math.Exp)));
    }
}
