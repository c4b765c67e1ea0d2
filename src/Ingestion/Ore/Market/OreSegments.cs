using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using static RiskPipeline.Ingestion.Ore.Keys.OreTranslation;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>Says which of our quotes the lines of each type of a yield curve's segments are.</summary>
internal sealed class OreSegments(OreConfiguration configuration, OreCurveRoles roles, OreCalendars calendars, DateOnly asOf)
{
    /// <param name="index">The rate that the curve projects, or null if it only discounts or funds.</param>
    /// <exception cref="UntranslatableException">We have no such instrument.</exception>
    public Func<OreLine, OreTranslation> Translator(OreNode segment, OreNode curve, OreIndex? index)
    {
        var type = segment.Required("Type");
        var currency = curve.Required("Currency").Value;
        Func<OreLine, OreTranslation> OnRate(Func<string[], OreTranslation> translate)
        {
            var floating = roles.Floating(index ?? throw curve.Error("it projects no rate that we can hold"));
            return line => With(translate(line.Parts), floating);
        }

        Func<OreLine, OreTranslation> FromSpot(QuoteKind kind, int start) =>
            OnRate(key => key.Length > start ? OreRateKeys.FromSpot(kind, currency, key[^start], key[^1]) : Malformed);
        return type.Value switch
        {
            "Deposit" => FromSpot(QuoteKind.DepositRate, start: 2),
            "Swap" => FromSpot(QuoteKind.SwapRate, start: 3),
            "OIS" => FromSpot(QuoteKind.OisRate, start: 3),
            "FRA" when index is { IsOvernight: false } => OnRate(
                key => key is ["FRA", .., var start, _] ? OreRateKeys.Fra(currency, start, index.Term) : NotUsed(key[0])),
            "Future" when index is { IsOvernight: false } => OnRate(key => Future(key, index)),
            "Tenor Basis Swap" or "Tenor Basis Two Swaps" => TenorBasis(configuration.ConventionOf(segment), currency),
            "Zero" or "Discount" => Direct(segment, curve, index),
            "FX Forward" => FxForward(segment, curve),
            "Cross Currency Basis Swap" => CrossCurrencyBasis(segment, curve),
            _ => throw type.Unsupported(),
        };
    }

    /// <summary>A zero rate or a zero spread under its conventions, as a continuous rate in ACT/365F from today.</summary>
    public OreTranslation ZeroRate(QuoteKey key, OreLine line, OreNode? convention)
    {
        if (OreTerms.PeriodOrDate(line.Parts[^1]) is not { } tenor)
        {
            return Malformed;
        }

        var spot = calendars.Of(convention?.Child("SpotCalendar")).Days
            .AddBusinessDays(asOf, convention?.Child("SpotLag")?.AsDays() ?? 0);
        var end = tenor.Date ?? calendars.Of(convention?.Child("TenorCalendar")).Days.Following(tenor.After(spot));
        if (end <= asOf)
        {
            return NotUsed(OreRateKeys.UnderAWeek);
        }

        var years = OreTerms.YearFraction(convention?.Child("DayCounter"), asOf, end);
        convention?.Expect("Compounding", "Continuous", "Compounded", "Simple");
        var frequency = convention?.Text("Compounding") == "Compounded" && convention.Child("CompoundingFrequency") is { } stated
            ? OreTerms.TimesAYear(stated)
            : 1;
        double LogGrowth(double value) => (line.Parts[0], convention?.Text("Compounding")) switch
        {
            ("DISCOUNT", _) => -Math.Log(value),
            (_, "Compounded") => frequency * years * Math.Log(1 + value / frequency),
            (_, "Simple") => Math.Log(1 + value * years),
            _ => value * years,
        };

        // A spread keeps its tenor, since a few days hardly matter to it.
        return new(key with { Tenor = key.Kind == QuoteKind.ZeroRate ? Tenor.Until(end) : tenor })
        {
            Convert = value => Math.Round(LogGrowth(value) / asOf.YearsUntil(end), 15),
        };
    }

    private static OreTranslation With(OreTranslation translation, string floating) =>
        translation.Key is { } key ? translation with { Key = key with { Floating = floating } } : translation;

    /// <summary>ORE makes no convexity adjustment, so a future is a FRA from the third Wednesday of its month.</summary>
    private static OreTranslation Future(string[] key, OreIndex index)
    {
        if (key is not ["MM_FUTURE", "PRICE", _, var month, ..] || CellText.Date($"{month}-15") is not { } fifteenth)
        {
            return NotUsed(key[0]);
        }

        var start = fifteenth.AddDays((DayOfWeek.Wednesday - fifteenth.DayOfWeek + 7) % 7);
        return new(new(QuoteKind.FraRate, index.Currency, Tenor.Until(start.AddMonths(index.Months))))
        {
            Convert = price => Math.Round(1 - price / 100, 12),
        };
    }

    /// <summary>The pair of a cross-currency curve, the way round that its forwards are quoted.</summary>
    private static CurrencyPair PairOf(OreNode segment, OreNode curve)
    {
        var forwards = OreCurveRoles.Segments(curve).FirstOrDefault(other => other.Text("Type") == "FX Forward") ?? segment;
        var spot = forwards.Required("SpotRate");
        return CurrencyPair.Parse(string.Concat(spot.Value.Split('/').TakeLast(2))) ?? throw spot.Unsupported();
    }

    private Func<OreLine, OreTranslation> Direct(OreNode segment, OreNode curve, OreIndex? index)
    {
        var currency = curve.Required("Currency").Value;
        var id = curve.Text("CurveId");
        var floating = index is null ? OreFunding.RateNameOf(curve) : roles.Floating(index);

        // Zero rates without a floating rate discount their currency, and serve its usual overnight rate.
        var discounts = index is null
            ? roles.DiscountCurve(currency)?.Text("CurveId") == id
            : index.IsOvernight && roles.IsUsual(index);
        var key = new QuoteKey(QuoteKind.ZeroRate, currency) { Floating = discounts ? null : floating };
        var convention = configuration.Convention(segment.Text("Conventions"));
        return line => ZeroRate(key, line, convention);
    }

    private Func<OreLine, OreTranslation> TenorBasis(OreNode convention, string currency)
    {
        var paid = OreIndex.Of(convention.Child("PayIndex") ?? convention.Required("LongIndex"));
        var received = OreIndex.Of(convention.Child("ReceiveIndex") ?? convention.Required("ShortIndex"));
        var isOnReceived =
            convention.Flag("SpreadOnRec") ?? convention.Flag("SpreadOnShort") ?? convention.Flag("LongMinusShort") ?? true;
        var (withSpread, flat) = isOnReceived ? (received, paid) : (paid, received);

        // The difference of two swaps' fixed rates accrues in the fixed leg's day count, and a margin in the floating leg's.
        var leapCycleEnd = asOf.AddYears(4);
        var ratio = convention.Child("LongFixedDayCounter") is { } fixedDayCount && withSpread.BuiltIn is { } rate
            ? OreTerms.YearFraction(fixedDayCount, asOf, leapCycleEnd) / rate.DayCount.YearFraction(asOf, leapCycleEnd)
            : 1;
        var floating = $"{roles.Floating(withSpread)}/{roles.Floating(flat)}";
        var key = new QuoteKey(QuoteKind.TenorBasis, currency) { Floating = floating };
        return line => WithTenor(key, line.Parts[^1]) with { Convert = spread => Math.Round(spread * ratio, 12) };
    }

    private Func<OreLine, OreTranslation> FxForward(OreNode segment, OreNode curve)
    {
        var pair = PairOf(segment, curve);
        var pointsInAUnit = configuration.ConventionOf(segment).Required("PointsFactor").AsNumber();
        return line => line.Parts switch
        {
            [.., var term] when OreRateKeys.IsUnderAWeek(term) => NotUsed(OreRateKeys.UnderAWeek),
            ["FXFWD", "RATE", var unit, var price, var term] when unit + price == $"{pair}" =>
                WithTenor(new(QuoteKind.FxForwardPoints, $"{pair}"), term) with
                {
                    Convert = points => points * (Math.Round(1 / pair.Pip) / pointsInAUnit),
                },
            ["FXFWD", "PRICE", var unit, var price, var term] when unit + price == $"{pair}" =>
                WithTenor(new(QuoteKind.FxForwardRate, $"{pair}"), term),
            _ => NotUsed("forwards of another pair than their curve's spot rate"),
        };
    }

    private Func<OreLine, OreTranslation> CrossCurrencyBasis(OreNode segment, OreNode curve)
    {
        var pair = PairOf(segment, curve);
        var convention = configuration.ConventionOf(segment);
        var flat = OreIndex.Of(convention.Required("FlatIndex"));
        var withSpread = OreIndex.Of(convention.Required("SpreadIndex"));
        UntranslatableException.ThrowIf(
            withSpread.Currency != pair.Foreign, $"a basis with the spread on the {withSpread.Currency} leg is not supported");
        var (first, second) = withSpread.Currency == pair.Base ? (withSpread, flat) : (flat, withSpread);
        var resetting = convention.Flag("FlatIndexIsResettable") ?? true ? flat : withSpread;
        var key = new QuoteKey(QuoteKind.CrossCurrencyBasis, $"{pair}")
        {
            Floating = $"{roles.Floating(first)}/{roles.Floating(second)}",
            Currency = convention.Flag("IsResettable") == true ? resetting.Currency : null,
        };
        return line => WithTenor(key, line.Parts[^1]);
    }
}
