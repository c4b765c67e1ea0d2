using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>Translates forwards and European options on shares.</summary>
internal static class OreEquityTrades
{
    public static void Forward(OreTrade trade, OreNode data)
    {
        var side = OreTerms.IsLong(data.Required("LongShort")) ? "buy" : "sell";
        OnShare(trade, data, "equity_forward", side, data.Required("Maturity").AsDate());
    }

    public static void Option(OreTrade trade, OreNode data)
    {
        var option = new OreOption(data.Required("OptionData"), trade);
        var row = OnShare(trade, data, "equity_option", option.Side, option.Expiry);
        row["option_type"] = option.CallOrPut;
        row["model"] = "black";
        option.Node.Ignore("Settlement");
        option.WritePremium(row);
        trade.Needs.Add(new MarketNeed.ShareVolatilities($"{row["name"]}"));
    }

    private static OreRow OnShare(OreTrade trade, OreNode data, string type, string side, DateOnly maturity)
    {
        data.Expect("Underlying/Type", "Equity");
        var name = data.Text("Underlying/Name") ?? data.Required("Name").Value;
        var written = data.Required("Currency").Value;
        var currency = MinorCurrency.Of(written)?.Currency ?? written;
        var strike = data.Number("StrikeData/Value") ?? data.Number("StrikeData/StrikePrice/Value")
            ?? data.Required("Strike").AsNumber();
        var strikeCurrency = data.Text("StrikeData/Currency") ?? data.Text("StrikeData/StrikePrice/Currency")
            ?? data.Text("StrikeCurrency") ?? written;
        var minor = MinorCurrency.Of(strikeCurrency);
        UntranslatableException.ThrowIf(
            (minor?.Currency ?? strikeCurrency) != currency, $"its strike is in {strikeCurrency}, and it pays in {currency}");
        var row = trade.NewRow(type, name, side, data.Required("Quantity").AsNumber(), currency);
        row["strike"] = NumberText.Shift(strike, -(minor?.Decimals ?? 0));
        row["maturity"] = maturity;
        trade.Needs.Add(new MarketNeed.Share(name, maturity));
        return row;
    }
}
