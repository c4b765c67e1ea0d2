using RiskPipeline.Quant.Dates;
using static RiskPipeline.Quant.Dates.DayCount;

namespace RiskPipeline.Shared.Book;

/// <summary>A floating rate and the conventions of its swaps. A term rate's definition serves all of its terms.</summary>
/// <param name="TermMonths">The term on which swaps are usually quoted, which is 0 for an overnight rate.</param>
/// <param name="FixedMonths">The months between fixed payments, or null if the fixed leg pays with the floating one.</param>
/// <param name="DayCount">The day count in which the rate is published.</param>
public sealed record RateDefinition(
    string Currency, string Name, int TermMonths, int SpotLag, int PaymentLag, int? FixedMonths, DayCount FixedDayCount,
    DayCount DayCount)
{
    /// <summary>The built-in rates, as OpenGamma Strata, ORE and rateslib define them.</summary>
    public static IReadOnlyList<RateDefinition> BuiltIn { get; } =
    [
        Overnight("USD", "SOFR", spotLag: 2, paymentLag: 2, Act360) with { Calendar = "SOFR", FixingCalendar = "SOFR" },
        Overnight("USD", "FEDFUNDS", spotLag: 2, paymentLag: 2, Act360, "EFFR", "FEDERALFUNDS", "FEDERALFUNDSH15", "DFF")
            with { UsualUntil = new(2020, 10, 16) },
        Overnight("EUR", "ESTR", spotLag: 2, paymentLag: 1, Act360, "ESTER", "EUROSTR"),
        Overnight("EUR", "EONIA", spotLag: 2, paymentLag: 1, Act360) with { UsualUntil = new(2020, 7, 24) },
        Overnight("GBP", "SONIA", spotLag: 0, paymentLag: 0, Act365Fixed),
        Overnight("JPY", "TONA", spotLag: 2, paymentLag: 2, Act365Fixed, "TONAR"),
        Overnight("CHF", "SARON", spotLag: 2, paymentLag: 2, Act360),
        Overnight("AUD", "AONIA", spotLag: 1, paymentLag: 2, Act365Fixed),
        Overnight("CAD", "CORRA", spotLag: 1, paymentLag: 1, Act365Fixed) with { FixedMonths = 6 },
        Overnight("SEK", "SWESTR", spotLag: 2, paymentLag: 1, Act360),
        Overnight("NOK", "NOWA", spotLag: 2, paymentLag: 2, Act365Fixed),

        Term("USD", "LIBOR", months: 3, spotLag: 2, fixedMonths: 6, Thirty360, Act360)
            with { Calendar = "GBP+USD", FixingCalendar = "GBP" },
        Term("USD", "TERMSOFR", months: 3, spotLag: 2, fixedMonths: 12, Act360, Act360, "SOFR", "SOFRTERM", "CMETERMSOFR")
            with { Calendar = "SOFR", FixingCalendar = "SOFR", UsualUntil = DateOnly.MinValue },
        Term("EUR", "EURIBOR", months: 6, spotLag: 2, fixedMonths: 12, Thirty360, Act360),
        Term("GBP", "LIBOR", months: 6, spotLag: 0, fixedMonths: null, Act365Fixed, Act365Fixed),
        Term("JPY", "TIBOR", months: 6, spotLag: 2, fixedMonths: 6, Act365Fixed, Act365Fixed, "DTIBOR"),
        Term("JPY", "LIBOR", months: 6, spotLag: 2, fixedMonths: 6, Act365Fixed, Act360)
            with { Calendar = "GBP+JPY", FixingCalendar = "GBP", UsualUntil = new(2021, 12, 31) },
        Term("CHF", "LIBOR", months: 6, spotLag: 2, fixedMonths: 12, Thirty360, Act360)
            with { Calendar = "GBP+CHF", FixingCalendar = "GBP" },
        Term("AUD", "BBSW", months: 6, spotLag: 1, fixedMonths: null, Act365Fixed, Act365Fixed, "BBRBBSW") with { FixingLag = 0 },
        Term("CAD", "CDOR", months: 3, spotLag: 0, fixedMonths: 6, Act365Fixed, Act365Fixed, "BACDOR") with { Compounds = true },
        Term("SEK", "STIBOR", months: 3, spotLag: 2, fixedMonths: 12, Thirty360, Act360),
        Term("NOK", "NIBOR", months: 6, spotLag: 2, fixedMonths: 12, Thirty360, Act360),
    ];

    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>The business days from a term rate's fixing to the start of its period.</summary>
    public int FixingLag { get; init; } = SpotLag;

    /// <summary>The calendar of the swaps' dates.</summary>
    public string Calendar { get; init; } = Currency;

    public string FixingCalendar { get; init; } = Currency;

    /// <summary>Whether a term rate is compounded, to be paid with the fixed leg.</summary>
    public bool Compounds { get; init; }

    /// <summary>Whether a quoted tenor basis compounds the shorter term, to pay it with the longer.</summary>
    public bool CompoundsBasis { get; init; }

    /// <summary>The last date on which the currency's quotes are on this rate, unless they name another.</summary>
    public DateOnly UsualUntil { get; init; } = DateOnly.MaxValue;

    public bool IsOvernight => TermMonths == 0;

    public static bool HasBuiltIn(string currency) => BuiltIn.Any(rate => Names.Match(rate.Currency, currency));

    /// <summary>The conventions that stand in for those of a currency that has none: yearly payments in ACT/360.</summary>
    public static RateDefinition Assumed(string currency, int termMonths) =>
        new(currency, Name: "", termMonths, SpotLag: 2, PaymentLag: 0, FixedMonths: 12, Act360, Act360);

    /// <summary>Whether the stem of a <see cref="RateName"/> names this rate.</summary>
    public bool IsNamed(string stem) => stem == Name || stem == Currency + Name || Aliases.Contains(stem);

    private static RateDefinition Overnight(
        string currency, string name, int spotLag, int paymentLag, DayCount dayCount, params string[] aliases) =>
        new(currency, name, TermMonths: 0, spotLag, paymentLag, FixedMonths: 12, dayCount, dayCount) { Aliases = aliases };

    private static RateDefinition Term(
        string currency, string name, int months, int spotLag, int? fixedMonths, DayCount fixedDayCount, DayCount dayCount,
        params string[] aliases) =>
        new(currency, name, months, spotLag, PaymentLag: 0, fixedMonths, fixedDayCount, dayCount) { Aliases = aliases };
}
