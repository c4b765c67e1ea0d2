namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>Translates FX forwards, swaps and options. The bought currency is the first of the pair.</summary>
internal static class OreFxTrades
{
    public static void Forward(OreTrade trade, OreNode data)
    {
        var row = Exchange(trade, "fx_forward", "buy", Amount(data, "Bought"), Amount(data, "Sold"));
        var date = data.Required("ValueDate").AsDate();
        row["maturity"] = date;

        // A forward that is settled in cash on its value date is worth what a delivered one is.
        data.Ignore("Settlement", "SettlementData/Currency", "SettlementData/FXIndex");
        UntranslatableException.ThrowIf(
            (data.Date("SettlementData/Date") ?? date) != date, "a payment after the ValueDate is not supported");
    }

    /// <summary>An FX swap is two forwards, and the far one exchanges the currencies back.</summary>
    public static void Swap(OreTrade trade, OreNode data)
    {
        data.Ignore("Settlement");
        var bought = Amount(data, "NearBought");
        var sold = Amount(data, "NearSold");
        Exchange(trade, "fx_forward", "buy", bought, sold, "near")["maturity"] = data.Required("NearDate").AsDate();
        var boughtBack = sold with { Amount = data.Required("FarBoughtAmount").AsNumber() };
        var soldBack = bought with { Amount = data.Required("FarSoldAmount").AsNumber() };
        Exchange(trade, "fx_forward", "sell", soldBack, boughtBack, "far")["maturity"] = data.Required("FarDate").AsDate();
    }

    public static void Option(OreTrade trade, OreNode data)
    {
        var option = new OreOption(data.Required("OptionData"), trade);
        var bought = Amount(data, "Bought");
        var sold = Amount(data, "Sold");
        var row = Exchange(trade, "fx_option", option.Side, bought, sold);
        if (option.PremiumCurrency == bought.Currency)
        {
            row["currency"] = bought.Currency;
            row["notional"] = bought.Amount;
        }

        row["option_type"] = option.CallOrPut;
        row["expiry"] = option.Expiry;
        row["maturity"] = option.Node.Date("PaymentData/Dates/Date") ?? option.Expiry;
        option.WritePremium(row);
        option.Node.Ignore("Settlement");
        data.Ignore("FXIndex");
        trade.Needs.Add(new MarketNeed.FxVolatilities(bought.Currency, sold.Currency));
    }

    private static Money Amount(OreNode data, string prefix) =>
        new(data.Required($"{prefix}Currency").Value, data.Required($"{prefix}Amount").AsNumber());

    /// <summary>Starts a row in the pair's second currency, in which ORE too reports the value.</summary>
    private static OreRow Exchange(OreTrade trade, string type, string side, Money first, Money second, string? part = null)
    {
        var row = trade.NewRow(type, first.Currency + second.Currency, side, second.Amount, second.Currency, part);
        row["strike"] = second.Amount / first.Amount;
        trade.Needs.Add(new MarketNeed.Exchange(first.Currency, second.Currency));
        return row;
    }

    private sealed record Money(string Currency, double Amount);
}
