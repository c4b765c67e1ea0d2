using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using static RiskPipeline.Ingestion.Ore.Keys.OreTranslation;

namespace RiskPipeline.Ingestion.Ore.Keys;

/// <summary>Translates the keys of ORE's interest rates and FX rates, without the configuration of its curves.</summary>
/// <param name="all">The parts of every key of the file.</param>
internal sealed class OreRateKeys(List<string[]> all)
{
    public const string UnderAWeek = "rates for less than a week";

    private const int MaximumSpotLagDays = 2;

    private static readonly string[] RiskFreeRates = ["SOFR", "ESTER", "ESTR", "SONIA", "SARON", "TONAR"];

    private readonly ILookup<string, string> _overnightRates = all.Where(key => key is ["IR_SWAP", "RATE", _, .., _, "1D", _])
        .ToLookup(key => key[2], key => string.Concat(key[3..^3]));

    private readonly HashSet<string> _currenciesWithSwaps =
        [.. all.Where(key => key is ["IR_SWAP", _, _, ..]).Select(key => key[2])];

    private readonly ILookup<string, string> _zeroCurves =
        all.Where(key => key is ["ZERO" or "DISCOUNT", "RATE", _, _, ..]).ToLookup(key => key[2], key => key[3]);

    // A pair's forwards and basis swaps must all be named the same way round. That of its first forward is taken.
    private readonly Dictionary<CurrencyPair, CurrencyPair> _quotedPairs = all
        .Where(key => key is ["FXFWD", "RATE", _, _, _]).Select(key => new CurrencyPair(key[2], key[3]))
        .DistinctBy(Unordered).ToDictionary(Unordered);

    /// <summary>Ranks the tags of a currency's quotes: a risk-free rate comes first, and then the quotes without a tag.</summary>
    public static (bool, bool) Preference(string tag) => (!RiskFreeRates.Any(tag.EndsWith), tag != "");

    public static bool IsUnderAWeek(string term) =>
        term is "ON" or "TN" or "SN" || OreTerms.Period(term) is { Months: 0, Days: < 7 };

    /// <summary>A deposit or a swap. Ours all start at spot, so one that starts later or ends about then has no place.</summary>
    public static OreTranslation FromSpot(QuoteKind kind, string currency, string start, string term)
    {
        if (OreTerms.Period(start) is not { Months: 0, Days: <= MaximumSpotLagDays })
        {
            return NotUsed("rates that start after spot");
        }

        return IsUnderAWeek(term) ? NotUsed(UnderAWeek) : WithTenor(new(kind, currency), term);
    }

    public static OreTranslation Fra(string currency, string start, string period) =>
        (OreTerms.Period(start), OreTerms.Period(period)) is ({ Days: 0 } from, { Months: > 0 } length)
            ? new(new(QuoteKind.FraRate, currency, Tenor.OfMonths(from.Months + length.Months)))
            : NotUsed("FRAs that are not in months");

    /// <summary>Returns null if the key is of another instrument.</summary>
    public OreTranslation? Translate(string[] key, DateOnly date) => key switch
    {
        ["MM" or "IR_SWAP" or "FRA", "RATE", var currency, ..] when !RateDefinition.HasBuiltIn(currency) => Unknown(currency),
        ["BASIS_SWAP", "BASIS_SPREAD", _, _, var currency, ..] when !RateDefinition.HasBuiltIn(currency) => Unknown(currency),
        ["MM", "RATE", var currency, .., var start, var term] => FromSpot(QuoteKind.DepositRate, currency, start, term),
        ["IR_SWAP", "RATE", var currency, .. var index, var start, "1D", var term] =>
            string.Concat(index) == _overnightRates[currency].MinBy(Preference)
                ? FromSpot(QuoteKind.OisRate, currency, start, term)
                : NotUsed("swaps on a second overnight rate"),
        ["IR_SWAP", "RATE", var currency, .., var start, var period, var term] =>
            OnFloating(FromSpot(QuoteKind.SwapRate, currency, start, term), period),
        ["FRA", "RATE", var currency, var start, var period] => OnFloating(Fra(currency, start, period), period),
        ["BASIS_SWAP", "BASIS_SPREAD", var flat, var withSpread, var currency, var term] =>
            OnFloating(FromSpot(QuoteKind.TenorBasis, currency, "0D", term), $"{withSpread}/{flat}"),
        ["ZERO", "RATE", var currency, var curve, var dayCount, var term] => Zero(currency, curve, term) with
        {
            Convert = rate => dayCount is "A360" ? rate * 365 / 360 : rate,
        },
        ["DISCOUNT", "RATE", var currency, var curve, var term] => Zero(currency, curve, term) with
        {
            Convert = factor => -Math.Log(factor) / date.YearsUntil(OreTerms.PeriodOrDate(term)!.Value.After(date)),
        },
        ["ZERO", "YIELD_SPREAD", ..] => NotUsed("zero spreads, which only a master file can place"),
        ["CC_BASIS_SWAP", "BASIS_SPREAD", var flat, var flatPeriod, var withSpread, var period, var term] =>
            CrossCurrencyBasis(new(withSpread, flat), period, flatPeriod, term),
        ["FX" or "FXFWD", "RATE", var unit, var price, ..] when CurrencyPair.Parse(unit + price) is null => Malformed,
        ["FX", "RATE", var unit, var price] => new(new(QuoteKind.FxRate, unit + price)),
        ["FXFWD", "RATE", var unit, var price, var term] => Forward(new(unit, price), term),
        _ => null,
    };

    private static CurrencyPair Unordered(CurrencyPair pair) => new(pair.Foreign, pair.Domestic);

    private static OreTranslation Unknown(string currency) => NotUsed($"rates in {currency}, whose conventions we lack");

    /// <summary>
    /// A quote on a floating rate. The currency's usual rate is left blank, as a table of quotes would leave it.
    /// </summary>
    private static OreTranslation OnFloating(OreTranslation translation, string floating)
    {
        if (translation.Key is not { } key)
        {
            return translation;
        }

        if (RateName.QuoteColumn.Canonical(floating) is not { } canonical)
        {
            return NotUsed("rates on a floating period that does not divide a year");
        }

        var isUsual = RateDefinition.BuiltIn.Any(
            rate => rate.Currency == key.Name && rate.UsualUntil == DateOnly.MaxValue && $"{rate.TermMonths}M" == canonical);
        return isUsual ? translation : new(key with { Floating = canonical });
    }

    /// <summary>
    /// A curve whose name has a term, such as EUR6M, projects that rate. One that is overnight, or its currency's only curve,
    /// discounts. Nothing says what any other is for, or which of a curve and the swaps should count.
    /// </summary>
    private OreTranslation Zero(string currency, string curve, string term)
    {
        if (QuoteTable.Currency.Canonical(currency) is null || OreTerms.Period(term) is { Months: 0, Days: 0 })
        {
            return Malformed;
        }

        int? MonthsOf(string name) => OreIndex.Parse(name) is { BuiltIn: not null } index
            ? index.Months
            : RateName.Parse(name, currency).Months;
        var curves = _zeroCurves[currency].Distinct().ToList();
        var months = curves.Count == 1 ? 0 : MonthsOf(curve);
        if (months is null || _currenciesWithSwaps.Contains(currency) || curves.Count(other => MonthsOf(other) == months) > 1)
        {
            return NotUsed("zero rates beside other curves, which only a master file can place");
        }

        return WithTenor(new(QuoteKind.ZeroRate, currency) { Floating = months > 0 ? $"{months}M" : null }, term);
    }

    private OreTranslation Forward(CurrencyPair pair, string term)
    {
        if (IsUnderAWeek(term))
        {
            return NotUsed(UnderAWeek);
        }

        return _quotedPairs[Unordered(pair)] == pair
            ? WithTenor(new(QuoteKind.FxForwardPoints, $"{pair}"), term)
            : NotUsed("forwards of a pair that is also quoted the other way round");
    }

    /// <param name="pair">The pair, whose first currency's leg has the spread.</param>
    private OreTranslation CrossCurrencyBasis(CurrencyPair pair, string period, string flatPeriod, string term)
    {
        if (!RateDefinition.HasBuiltIn(pair.Base) || !RateDefinition.HasBuiltIn(pair.Counter))
        {
            return NotUsed("basis swaps in currencies whose conventions we lack");
        }

        if (pair.Base == pair.Domestic)
        {
            return NotUsed("basis swaps with the spread on the collateral's currency");
        }

        var quoted = _quotedPairs.GetValueOrDefault(pair, pair);
        var floating = quoted == pair ? $"{period}/{flatPeriod}" : $"{flatPeriod}/{period}";
        return OnFloating(WithTenor(new(QuoteKind.CrossCurrencyBasis, $"{quoted}"), term), floating);
    }
}
