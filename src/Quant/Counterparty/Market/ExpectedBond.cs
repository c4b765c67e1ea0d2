using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Swaps;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>A straight bond as its expected payments. The recovery on a default is paid on the next date that matters.</summary>
/// <param name="dates">The dates that matter beside its coupon dates.</param>
internal sealed class ExpectedBond(MovingRates market, BondTerms terms, CreditCurve credit, IEnumerable<DateOnly> dates)
{
    public RateFlows Flows { get; } = Expected(terms, credit, dates);

    /// <summary>Today's worth of 1 on a date, if the issuer is then alive.</summary>
    public double Unit(DateOnly date) => credit.Survival(date) * market.Curve.DiscountFactor(date);

    /// <summary>Today's worth of what it pays after a date, at each level of a <see cref="RateLattice"/>.</summary>
    public double[] After(DateOnly date)
    {
        var time = credit.Today.YearsUntil(date);
        return market.At(time, marginPeriod: 0).OnLattice(Flows.Certain.Where(flow => flow.Time > time));
    }

    private static RateFlows Expected(BondTerms terms, CreditCurve credit, IEnumerable<DateOnly> dates)
    {
        var due = terms.Flows().ToDictionary(flow => flow.Date, flow => flow.Amount);
        var flows = new List<FixedFlow>();
        var alive = 1.0;
        foreach (var date in due.Keys.Union(dates).Where(date => date > credit.Today).Order())
        {
            var survival = credit.Survival(date);
            var amount = survival * due.GetValueOrDefault(date) + (alive - survival) * credit.Recovery;
            flows.Add(new(credit.Today.YearsUntil(date), amount));
            alive = survival;
        }

        return new(flows, []);
    }
}
