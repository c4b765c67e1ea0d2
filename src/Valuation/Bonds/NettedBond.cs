using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Rates;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Bonds;

/// <summary>
/// A straight bond as a netting set carries it: its expected payments, which move with rates, and protection on its issuer
/// sold at par, which moves with the spread and jumps at a default. Together they are worth the mark.
/// </summary>
internal sealed record NettedBond(Trade Trade, BondTerms Terms, double Mark)
{
    // Stands for 0: a floater's coupons follow rates, which leaves its price nearly still.
    private const double FloaterVolatility = 1e-8;

    public CreditDefaultSwap Protection(IInputs inputs)
    {
        var schedule = new CdsSchedule(inputs.Date, Trade.Maturity, inputs.CdsConventions(Trade.Currency));
        var (credit, rates) = (inputs.Need<CreditCurve>(Trade.Name), inputs.Need<DiscountCurve>(Trade.Currency));
        var legs = IsdaCdsPricer.Legs(schedule, credit, rates);
        double ValueAt(double coupon) => legs.Value(new(schedule, coupon, 1), rates).Pv;
        return new(schedule, ValueAt(0) / (ValueAt(0) - ValueAt(1)), -Trade.Position);
    }

    public MarketTrade Flows(IInputs inputs)
    {
        var redemptions = Trade.Cells.Dated(BondPosition.Calls).Concat(Trade.Cells.Dated(BondPosition.Puts));
        if (redemptions.Any(each => each.Date > inputs.Date))
        {
            throw new UnusableInputException("no netting set model carries a bond with calls or puts");
        }

        var (credit, rates) = (inputs.Need<CreditCurve>(Trade.Name), inputs.Need<DiscountCurve>(Trade.Currency));
        var (expected, alive) = (new List<CertainFlow>(), 1.0);
        foreach (var flow in Terms.Flows().Where(flow => flow.Date > inputs.Date))
        {
            var survival = credit.Survival(flow.Date);
            expected.Add(new(inputs.Date.YearsUntil(flow.Date), survival * flow.Amount + (alive - survival) * credit.Recovery));
            alive = survival;
        }

        var (flows, model) = (new RateFlows(expected, []), inputs.Need<HullWhiteFit>(Trade.Currency).Model);
        var moving = Trade.Cells.Has(RateTerms.Floating) ? new(model.Speed, FloaterVolatility) : model;
        return new SwapTrade(new(Trade.Currency, rates, moving), flows) { Scale = Mark / flows.Value(rates) };
    }
}
