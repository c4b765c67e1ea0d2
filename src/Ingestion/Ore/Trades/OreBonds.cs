using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>Translates fixed and floating bonds, whose terms are in the trade or in the reference data.</summary>
internal static class OreBonds
{
    public static void Bond(OreTrade trade, OreNode data)
    {
        var securityId = data.Text("SecurityId");
        var reference = trade.Files.Elements(OreIndexWeights.Root, "ReferenceDatum")
            .Where(datum => datum.Attribute("id") == securityId)
            .Select(datum => datum.Child("BondReferenceData")).LastOrDefault(terms => terms is not null);
        string? Term(string name) => data.Text(name) ?? reference?.Text(name);
        var legs = (data.Child("LegData") is null ? reference : data)?.Children("LegData").ToList();
        UntranslatableException.ThrowIf(legs is not [_], "a bond needs one LegData, in the trade or in its reference data");
        var leg = new OreLeg(legs[0], trade);
        UntranslatableException.ThrowIf(leg.NotionalSteps != "", "an amortising bond is not supported");
        UntranslatableException.ThrowIf(data.Flag("CreditRisk") == false, "a bond without credit risk is not supported");

        var issuer = Term("IssuerId");
        var curveId = Term("CreditCurveId") ?? issuer ?? throw data.Error("BondData has no CreditCurveId");
        var amount = (data.Number("BondNotional") ?? 1) * leg.Notional * (leg.IsPayer ? -1 : 1);
        var side = amount < 0 ? "sell" : "buy";
        var row = trade.NewRow("bond", OreCreditKeys.EntityOf(curveId), side, Math.Abs(amount), leg.Currency);
        row["day_count"] = leg.DayCount;
        row["coupons_per_year"] = leg.CouponsPerYear;
        if (leg.Index is null)
        {
            row["coupon_bp"] = OreRow.BasisPoints(leg.FixedRate);
        }
        else
        {
            row["floating_index"] = leg.Index;
            leg.WriteFloatingTerms(row);
            leg.RequirePeriodsOfTerm(mayCompound: false);
        }

        ScheduleFit.Write(row, trade, (leg, leg.Schedule.Months));

        // A bond accrues from its issue date, before which it cannot be held.
        var start = leg.Schedule.Unadjusted[0];
        UntranslatableException.ThrowIf(start > trade.AsOf, $"it is not issued until {start.ToIso()}");
        row["start_date"] = null;
        row["issue_date"] = start;
        row["trade_date"] = start;

        // Our value is that of all payments after today, whenever a purchase would settle.
        data.Ignore("SettlementDays", "Calendar", "IssueDate", "IncomeCurveId", "VolatilityCurveId", "CreditGroup", "SubType");
        leg.Node.Ignore("Notionals/Exchanges");
        leg.Node.RequireAllRead();
        trade.Needs.Add(new MarketNeed.Credit(curveId));
        trade.Needs.Add(new MarketNeed.Security(trade.Id, securityId, Term("ReferenceCurveId"), curveId, leg.Currency));
    }
}
