using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Counterparty.WhatIf;

/// <summary>Values one basis point on a trade's own running leg, which is paid only while both parties are alive.</summary>
internal static class RunningAnnuity
{
    private const int Points = 40;

    /// <summary>The risky annuity in the netting set's currency. It is 0 for a trade that is paid for up front.</summary>
    public static double Of(NettedTrade netted, Product product, NettingSetCase set, IInputs inputs)
    {
        var trade = netted.Trade;
        if (product.RunningRate(trade) is not var (column, basisPoint))
        {
            return 0;
        }

        var higher = CellText.Text((trade.Cells.Number(column) ?? 0) + basisPoint);
        var value = inputs.Inherit(product.Value(new(trade.Cells.With(column.Name, higher)), inputs));

        // The netted value will not do here, since it may hold the fees of earlier rows.
        var unchanged = inputs.Inherit(product.Value(new(trade.Cells), inputs));

        // A CDS's coupon starts on the last coupon date, but what has accrued is paid back up front.
        var riskless = Math.Abs(value.Pv - value.Accrued - (unchanged.Pv - unchanged.Accrued));
        return netted.Scale * riskless * MeanSurvival(trade, set, inputs);
    }

    /// <summary>The probability that both parties are alive, averaged over the trade's life with discounting.</summary>
    private static double MeanSurvival(Trade trade, NettingSetCase set, IInputs inputs)
    {
        var rates = inputs.Need<DiscountCurve>(trade.Currency);
        var parties = set.Parties.Select(inputs.Need<CreditCurve>).ToList();
        var life = inputs.Date.YearsUntil(trade.Maturity);
        var times = Enumerable.Range(0, Points).Select(point => (point + 0.5) * life / Points).ToList();
        double Survival(double time) => parties.Aggregate(1.0, (product, curve) => product * curve.Survival(time));
        return times.Sum(time => rates.DiscountFactor(time) * Survival(time)) / times.Sum(rates.DiscountFactor);
    }
}
