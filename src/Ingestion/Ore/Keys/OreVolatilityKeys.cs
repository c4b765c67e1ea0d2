using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;
using static RiskPipeline.Ingestion.Ore.Keys.OreTranslation;

namespace RiskPipeline.Ingestion.Ore.Keys;

/// <summary>Translates the keys of ORE's volatilities of rates, currencies and shares.</summary>
internal static class OreVolatilityKeys
{
    private const string Normal = "RATE_NVOL";
    private const string Lognormal = "RATE_LNVOL";
    private const string AtRelativeStrike = "volatilities at a strike that is relative to the forward";

    /// <summary>
    /// Which of its currency's surfaces a swaption's or a cap's volatility belongs to, or null for any other key. The tag, such
    /// as SOFR, follows the currency, and only a cap has the term of its rate.
    /// </summary>
    public static (string Tag, string Term)? SurfaceOf(string[] key) => key switch
    {
        ["SWAPTION", Normal or Lognormal, _, .. var tag, _, _, "ATM"] => (string.Concat(tag), ""),
        ["CAPFLOOR", Normal or Lognormal, _, .. var tag, _, var term, _, _, _] => (string.Concat(tag), term),
        _ => null,
    };

    /// <summary>Returns null if the key is of another instrument.</summary>
    public static OreTranslation? Translate(string[] key) => key switch
    {
        ["SWAPTION", Normal or Lognormal, var currency, .., var expiry, var swap, "ATM"] =>
            RateOptionQuotes.SwapOf($"{currency}-{OreTerms.Period(swap)}") is var (code, length)
                ? WithTenor(
                    new(key[1] == Normal ? QuoteKind.SwaptionNormalVolatility : QuoteKind.SwaptionVolatility, $"{code}-{length}"),
                    expiry)
                : Malformed,
        ["CAPFLOOR", Normal or Lognormal, var currency, .., var length, _, var atTheMoney, var relative, var strike] =>
            Cap(key[1] == Normal, currency, length, atTheMoney == "1", relative == "1", CellText.Number(strike)),
        ["FX_OPTION", Lognormal, var unit, var price, var expiry, "ATM"] =>
            CurrencyPair.Parse(unit + price) is null ? Malformed : WithTenor(new(QuoteKind.FxVolatility, unit + price), expiry),
        ["SWAPTION", Normal or Lognormal, .., "Smile", _] or ["FX_OPTION", Lognormal, _, _, _, _] =>
            NotUsed(AtRelativeStrike),
        ["EQUITY_OPTION", Lognormal, var name, var currency, var expiry, .. var strike] => Share(name, currency, expiry, strike),
        _ => null,
    };

    private static OreTranslation Cap(
        bool isNormal, string currency, string length, bool atTheMoney, bool relative, double? strike)
    {
        if (strike is null || QuoteTable.Currency.Canonical(currency) is null)
        {
            return Malformed;
        }

        var kind = isNormal ? QuoteKind.CapNormalVolatility : QuoteKind.CapVolatility;
        return relative && strike != 0
            ? NotUsed(AtRelativeStrike)
            : WithTenor(new(kind, currency) { Strike = atTheMoney || relative ? null : OreRow.Percent(strike) }, length);
    }

    private static OreTranslation Share(string name, string currency, string expiry, string[] strike)
    {
        var key = new QuoteKey(QuoteKind.EquityVolatility, name);
        return strike switch
        {
            ["ATMF" or "ATM", ..] => WithTenor(key, expiry),
            [var text, ..] when CellText.Number(text) is > 0 and var price =>
                WithTenor(key with { Strike = NumberText.Shift(price, -(MinorCurrency.Of(currency)?.Decimals ?? 0)) }, expiry),
            _ => NotUsed(AtRelativeStrike),
        };
    }
}
