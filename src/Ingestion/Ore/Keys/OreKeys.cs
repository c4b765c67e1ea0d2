using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;
using static RiskPipeline.Ingestion.Ore.Keys.OreTranslation;

namespace RiskPipeline.Ingestion.Ore.Keys;

/// <summary>
/// Translates the keys of a file of market data that is read alone. What ORE's configuration would give is inferred from the
/// other keys.
/// </summary>
internal sealed class OreKeys
{
    private readonly OreRateKeys _rates;
    private readonly OreCreditKeys _credit;
    private readonly HashSet<(string Instrument, string Currency)> _shiftedVolatilities;
    private readonly Dictionary<(string Instrument, string Currency), string> _surfaces;

    public OreKeys(IEnumerable<string> keys, ReadContext context)
    {
        var all = keys.Distinct().Select(key => key.Split('/')).ToList();
        _rates = new(all);
        _credit = new(all, context);
        _shiftedVolatilities = [.. all.Where(key => key is [_, "SHIFT", _, ..]).Select(key => (key[0], key[2]))];

        // A currency has one surface of each kind: that of a risk-free rate, else the one without a tag, else the first.
        _surfaces = (
            from key in all
            let surface = OreVolatilityKeys.SurfaceOf(key)
            where surface is not null
            orderby OreRateKeys.Preference(surface.Value.Tag)
            group surface.Value by (key[0], key[2])).ToDictionary(surfaces => surfaces.Key, surfaces => $"{surfaces.First()}");
    }

    public static OreTranslation SharePrice(string name, string currency)
    {
        var minor = MinorCurrency.Of(currency);
        var key = new QuoteKey(QuoteKind.SharePrice, name)
        {
            Currency = minor?.Currency ?? QuoteTable.Currency.Canonical(currency),
        };
        return new(key) { Convert = price => NumberText.Shift(price, -(minor?.Decimals ?? 0)) };
    }

    public OreTranslation Translate(OreLine line) => line.Parts switch
    {
        var parts when parts.Contains("") => Malformed,
        [var index] => index.Split('-') is [{ Length: 3 } currency, _, ..] && QuoteTable.Currency.Canonical(currency) is not null
            ? new(new(QuoteKind.Fixing, index))
            : NotUsed("fixings that are no interest rate"),
        ["EQUITY", "PRICE", var name, var currency] => SharePrice(name, currency),
        ["BOND", "PRICE", var security] => new(new(QuoteKind.CleanPrice, security)),
        [var instrument, "RATE_LNVOL", var currency, ..] when _shiftedVolatilities.Contains((instrument, currency)) =>
            NotUsed("shifted lognormal volatilities"),
        [var instrument, _, var currency, ..] and var parts when OreVolatilityKeys.SurfaceOf(parts) is { } surface
            && $"{surface}" != _surfaces[(instrument, currency)] => NotUsed("volatilities of a second rate"),
        var parts => OreVolatilityKeys.Translate(parts) ?? _credit.Translate(parts) ?? _rates.Translate(parts, line.Date)
            ?? NotUsed(parts[0]),
    };
}
