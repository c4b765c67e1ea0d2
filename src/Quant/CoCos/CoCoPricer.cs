using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.CoCos;

/// <summary>A CoCo's value per unit of notional.</summary>
/// <param name="ConversionProbability">Of conversion by maturity and before default.</param>
/// <param name="Breach">Set, for a user to read, if the trigger is hit already and the bond is valued as converting now.</param>
public sealed record CoCoValue(double DirtyPrice, double Accrued, double ConversionProbability, string? Breach)
{
    public double CleanPrice => DirtyPrice - Accrued;
}

/// <summary>CoCos in the structural model with noisy asset information of Rösler (2015), chapter 5.</summary>
public static class CoCoPricer
{
    /// <summary>The value of what is due after today, which is nothing from maturity on.</summary>
    public static CoCoValue Value(CoCo coco, CoCoMarket market)
    {
        var (today, terms) = (market.Rates.Today, coco.Terms);
        Require.That(market.LastReport.Date <= today, $"the last capital report is dated after {today.ToIso()}");
        (double, double)[] flows =
            [.. from flow in terms.Flows() where flow.Date > today select (today.YearsUntil(flow.Date), flow.Amount)];
        if (flows.Length == 0)
        {
            return new(DirtyPrice: 0, Accrued: 0, ConversionProbability: 0, Breach: null);
        }

        var breach = coco.Trigger.Breach(market);
        var outlook = breach is null
            ? coco.Trigger.Outlook(market, terms.Maturity)
            : new BreachedOutlook(market.Bank, today.YearsUntil(terms.Maturity));
        return new(
            coco.Conversion.Price(new(outlook, flows, market.Rates), market.Bank.Equity, market.SharePrice),
            terms.Accrued(today) * (breach is null ? 1 : coco.Conversion.Remaining),
            outlook.ConversionProbability,
            breach is null ? null : $"{breach}, so the bond is valued as converting now");
    }
}
