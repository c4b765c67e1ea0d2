using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>
/// Takes the volatilities of rates and currencies that ORE's configuration chooses. Each method returns what an option on them
/// is valued without.
/// </summary>
internal sealed class OreVolatilities(OreConfiguration configuration, OreQuotes quotes)
{
    private readonly Dictionary<(string Kind, string Currency), string?> _surfaces = [];

    /// <param name="index">The rate of the options, by which today's market may name the surface.</param>
    public List<string> Swaptions(string currency, OreIndex? index)
    {
        var surface = Surface("SwaptionVolatilities", "SwaptionVolatility", currency, index);
        var quoted = surface.Text("SwapIndexBase")?.Split('-')[0] ?? currency;
        var tag = surface.Text("QuoteTag") ?? "";
        foreach (var line in quotes.Matching($"SWAPTION/{TypeOf(surface)}/{quoted}/*/ATM"))
        {
            var parts = line.Parts;
            if (OreVolatilityKeys.SurfaceOf(parts)?.Tag == tag
                && IsListed(surface, "OptionTenors", parts[^3]) && IsListed(surface, "SwapTenors", parts[^2]))
            {
                quotes.Add(line, InCurrency(parts, currency));
            }
        }

        return HasSmile(surface) ? [$"{currency}'s swaptions are valued at the money, without their smile"] : [];
    }

    public List<string> Caps(OreIndex index)
    {
        var surface = Surface("CapFloorVolatilities", "CapFloorVolatility", index.Currency, index);
        surface.Expect("InputType", "TermVolatilities");
        var quoted = OreIndex.Of(surface.Child("Index") ?? surface.Required("IborIndex"));
        var term = quoted.IsOvernight ? surface.Text("RateComputationPeriod") ?? "3M" : quoted.Term;
        var isTagged = surface.Flag("QuoteIncludesIndexName") == true;
        var strikes = surface.List("Strikes").Select(CellText.Number).ToList();
        var hasAtTheMoney = surface.Flag("IncludeAtm") == true || strikes.Count == 0;
        bool IsNamedBy(string tag) =>
            (OreIndex.Parse(tag) ?? OreIndex.Parse($"{quoted.Currency}-{tag}"))?.Family == quoted.Family;
        foreach (var line in quotes.Matching($"CAPFLOOR/{TypeOf(surface)}/{quoted.Currency}/*"))
        {
            var parts = line.Parts;
            if (OreVolatilityKeys.SurfaceOf(parts) is var (tag, quotedTerm)
                && (isTagged ? IsNamedBy(tag) : tag == "")
                && (OreTerms.Period(quotedTerm) == OreTerms.Period(term) || quotedTerm == "1D")
                && IsListed(surface, "Tenors", parts[^5])
                && (parts[^3] == "1" ? hasAtTheMoney : strikes.Contains(CellText.Number(parts[^1]))))
            {
                quotes.Add(line, InCurrency(parts, index.Currency));
            }
        }

        return [];
    }

    public List<string> Fx(string first, string second)
    {
        var surface = configuration.RequiredCurve("FxVolatilities", "FXVolatility", second + first, first + second);
        surface.Expect("Dimension", "ATM", "Smile");
        var pair = string.Join('/', surface.Required("FXSpotID").Value.Split('/').TakeLast(2));
        foreach (var line in quotes.Matching($"FX_OPTION/RATE_LNVOL/{pair}/*/ATM"))
        {
            if (IsListed(surface, "Expiries", line.Parts[^2]))
            {
                quotes.Add(line, OreVolatilityKeys.Translate(line.Parts) ?? OreTranslation.Malformed);
            }
        }

        return HasSmile(surface) ? [$"{first}{second} is valued at the money, without its smile"] : [];
    }

    /// <summary>Whether a list of tenors or dates has one, or has a wildcard.</summary>
    public static bool IsListed(OreNode surface, string list, string term) =>
        surface.List(list).Any(item => item == "*" || OreTerms.PeriodOrDate(item) == OreTerms.PeriodOrDate(term));

    /// <summary>Translates a key for a currency that may borrow another's surface.</summary>
    private static OreTranslation InCurrency(string[] key, string currency) =>
        OreVolatilityKeys.Translate([.. key[..2], currency, .. key[3..]]) ?? OreTranslation.Malformed;

    private static bool HasSmile(OreNode surface) => surface.Text("Dimension") == "Smile";

    private static string TypeOf(OreNode surface)
    {
        surface.Expect("VolatilityType", "Normal", "Lognormal");
        return surface.Text("VolatilityType") == "Normal" ? "RATE_NVOL" : "RATE_LNVOL";
    }

    /// <summary>A currency's surface of one kind. We hold only one, so the first that is asked for is kept.</summary>
    private OreNode Surface(string section, string kind, string currency, OreIndex? index)
    {
        var keys = configuration.Entries(section).Select(entry => entry.Key).ToList();
        var ofIndex = keys.Where(key => index is not null && OreIndex.Parse(key) == index);
        var ofCurrency = keys.Where(key => OreIndex.Parse(key)?.Currency == currency);
        var surface = configuration.RequiredCurve(section, kind, [.. ofIndex, currency, .. ofCurrency, currency]);
        _surfaces.TryAdd((kind, currency), surface.Text("CurveId"));
        var taken = _surfaces[(kind, currency)];
        UntranslatableException.ThrowIf(
            taken != surface.Text("CurveId"), $"{index} takes the volatilities {taken}, since a currency has one surface");
        return surface;
    }
}
