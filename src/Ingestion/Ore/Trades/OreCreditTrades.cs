using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>Translates CDS, index CDS, options on either, and tranches. The payer of the premium buys protection.</summary>
internal static class OreCreditTrades
{
    public static void Cds(OreTrade trade, OreNode data)
    {
        var premium = new OrePremiumLeg(data, trade);
        var curveId = CurveOf(trade, data);
        premium.WriteRunning(premium.NewRow("cds", OreCreditKeys.EntityOf(curveId)));
    }

    public static void IndexCds(OreTrade trade, OreNode data)
    {
        var premium = new OrePremiumLeg(data, trade);
        premium.WriteRunning(premium.NewRow("index_cds", IndexOf(trade, data, premium)));
    }

    public static void Tranche(OreTrade trade, OreNode data)
    {
        var premium = new OrePremiumLeg(data, trade);
        var qualifier = data.Required("Qualifier").Value;
        var attachment = data.Required("AttachmentPoint").AsNumber();
        var detachment = data.Required("DetachmentPoint").AsNumber();
        var pool = PoolOf(trade, data, qualifier, premium);

        // ORE's notional is the whole pool's, and ours the tranche's.
        var row = premium.NewRow("tranche", pool, share: detachment - attachment);
        row["attach_pct"] = OreRow.Percent(attachment);
        row["detach_pct"] = OreRow.Percent(detachment);
        premium.WriteRunning(row, share: detachment - attachment);
        trade.Needs.Add(new MarketNeed.BaseCorrelations(qualifier, pool, premium.Maturity, premium.CouponBp));
    }

    public static void CdsOption(OreTrade trade, OreNode data)
    {
        var swap = data.Required("CreditDefaultSwapData");
        var curveId = CurveOf(trade, swap);
        var row = Option(trade, data, new(swap, trade), curveId, OreCreditKeys.EntityOf(curveId));
        row["knock_out"] = data.Flag("KnockOut") ?? true;
    }

    public static void IndexOption(OreTrade trade, OreNode data)
    {
        var swap = data.Required("IndexCreditDefaultSwapData");
        var premium = new OrePremiumLeg(swap, trade);
        var row = Option(trade, data, premium, swap.Required("CreditCurveId").Value, IndexOf(trade, swap, premium));

        // Exercise settles the defaults since the trade date.
        var traded = data.Date("TradeDate");
        row["trade_date"] = data.Date("FrontEndProtectionStartDate") ?? traded ?? trade.AsOf ?? OreTrade.UnknownTradeDate;
    }

    private static OreRow Option(OreTrade trade, OreNode data, OrePremiumLeg premium, string curveId, string name)
    {
        var option = new OreOption(data.Required("OptionData"), trade);
        var row = premium.NewRow("cds_option", name);
        row["option_type"] = premium.BuysProtection ? "payer" : "receiver";
        row["side"] = option.Side;
        row["expiry"] = option.Expiry;
        data.Expect("StrikeType", "Spread", "Price");
        if (data.Text("StrikeType") == "Price")
        {
            row["strike_pct"] = OreRow.Percent(data.Number("Strike") ?? 1);
        }
        else
        {
            row["strike_bp"] = OreRow.BasisPoints(data.Number("Strike")) ?? premium.CouponBp;
        }

        UntranslatableException.ThrowIf(premium.Upfront != 0, "an UpfrontFee on the option's swap is not supported");
        option.WritePremium(row);
        option.Node.Ignore("OptionType", "Settlement");
        data.Ignore("Term", "IndexTerm");
        trade.Needs.Add(new MarketNeed.CdsVolatilities(curveId, name));
        return row;
    }

    private static string CurveOf(OreTrade trade, OreNode data)
    {
        string[] parts = ["ReferenceEntityId", "Tier", "Currency", "DocClause"];
        var curveId = data.Text("CreditCurveId")
            ?? string.Join('|', parts.Select(data.Required("ReferenceInformation").Text).OfType<string>());
        trade.Needs.Add(new MarketNeed.Credit(curveId));
        return curveId;
    }

    private static string IndexOf(OreTrade trade, OreNode data, OrePremiumLeg premium)
    {
        var curveId = data.Required("CreditCurveId").Value;
        var name = PoolOf(trade, data, curveId, premium);
        trade.Needs.Add(new MarketNeed.IndexSpreads(curveId, name, premium.CouponBp, HasMembers: trade.Members.Count > 0));
        return name;
    }

    /// <summary>
    /// Adds the members of the trade's own basket, or else of the index in the reference data. Returns the pool's name.
    /// </summary>
    private static string PoolOf(OreTrade trade, OreNode data, string indexId, OrePremiumLeg premium)
    {
        var basket = data.Children("BasketData/Name").ToList();
        var name = basket.Count > 0 ? $"{trade.Id} basket" : OreCreditKeys.NameIn(indexId);
        var members = basket.Count > 0
            ? basket
            : trade.Files.Elements(OreIndexWeights.Root, "ReferenceDatum")
                .LastOrDefault(datum => OreCreditKeys.NameIn(datum.Attribute("id") ?? "") == name)
                ?.Children("CreditIndexReferenceData/Underlying").ToList() ?? [];
        var sizes = members.ConvertAll(member => member.Number("Notional") ?? member.Required("Weight").AsNumber());
        UntranslatableException.ThrowIf(
            sizes.Contains(0), "a member has defaulted: give the index in our tables, with its default");
        foreach (var (member, size) in members.Zip(sizes))
        {
            var curveId = member.Text("Name") ?? CurveOf(trade, member);
            member.Ignore("IssuerId", "Qualifier");
            member.Expect("Currency", premium.Currency);
            trade.Needs.Add(new MarketNeed.Credit(curveId));
            trade.Members.Add(new(IndexMember.Indices, member)
            {
                ["index"] = name,
                ["name"] = OreCreditKeys.EntityOf(curveId),
                ["weight_pct"] = 100 * size / sizes.Sum(),
                ["currency"] = premium.Currency,
            });
        }

        return name;
    }
}
