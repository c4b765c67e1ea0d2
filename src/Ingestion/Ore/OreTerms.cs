using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>ORE's spellings of dates, periods, flags and conventions.</summary>
internal static class OreTerms
{
    /// <summary>Reads a date. Unless it starts with the year, it starts with the day.</summary>
    public static DateOnly? Date(string text) => DateText.Read(text, Files.Sheet.DefaultDateEpoch).First;

    public static Tenor? Period(string text) =>
        Tenor.TryParse(DateText.Period(text) ?? text) is { Date: null } period ? period : null;

    public static Tenor? PeriodOrDate(string text) => Period(text) ?? (Date(text) is { } date ? Tenor.Until(date) : null);

    public static bool? Flag(string text) => text.ToUpperInvariant() switch
    {
        "Y" or "YES" or "TRUE" or "1" => true,
        "N" or "NO" or "FALSE" or "0" => false,
        _ => null,
    };

    /// <summary>Returns a day count as our tables write it.</summary>
    public static string DayCountOf(OreNode node) => Compact(node.Value).Replace("ACTUAL", "ACT") switch
    {
        "A360" or "ACT/360" => "act/360",
        "A365" or "A365F" or "ACT/365" or "ACT/365(FIXED)" or "ACT/365.FIXED" => "act/365",
        "30/360(BONDBASIS)" => "30/360",
        "T360" or "30/360" or "30/360US" or "30/360(US)" or "30U/360" or "30US/360" or "ACT/NACT" => "30u/360",
        "30E/360" or "30E/360(EUROBONDBASIS)" or "30E/360.ICMA" or "30/360AIBD(EURO)" => "30e/360",
        "30E/360E" or "30E/360.ISDA" or "30E/360ISDA" or "30/360GERMAN" or "30/360(GERMAN)" => "30e/360 isda",
        "30/360ITALIAN" or "30/360(ITALIAN)" => "30/360 italian",
        "ACT" or "ACT/ACT" or "ACTACTISDA" or "ACT/ACT.ISDA" or "ACT/ACT(ISDA)" or "ACTACT(ISDA)" => "act/act isda",
        "ACTACTISMA" or "ACT/ACT.ISMA" or "ACT/ACT(ISMA)" or "ACTACT(ISMA)" or "ACTACTICMA" or "ACT/ACT.ICMA"
            or "ACT/ACT(ICMA)" or "ACTACT(ICMA)" => "act/act icma",
        _ => throw node.Unsupported(),
    };

    /// <summary>The years between two dates in a day count that needs no schedule.</summary>
    public static double YearFraction(OreNode? dayCounter, DateOnly start, DateOnly end) =>
        ((dayCounter is null ? null : DayCountOf(dayCounter)) switch
        {
            null or "act/365" => DayCount.Act365Fixed,
            "act/360" => DayCount.Act360,
            "act/act isda" or "act/act icma" => DayCount.ActActIsda,
            _ => DayCount.Thirty360,
        }).YearFraction(start, end);

    public static BusinessDayConvention? ConventionOf(OreNode? node) => node is null ? null : Compact(node.Value) switch
    {
        "F" or "FOLLOWING" => BusinessDayConvention.Following,
        "MF" or "MODIFIEDFOLLOWING" or "MODIFIEDF" or "MODFOLLOWING" => BusinessDayConvention.ModifiedFollowing,
        "P" or "PRECEDING" => BusinessDayConvention.Preceding,
        "MP" or "MODIFIEDPRECEDING" or "MODIFIEDP" => BusinessDayConvention.ModifiedPreceding,
        "U" or "UNADJUSTED" or "INDIFF" or "NONE" or "NOTAPPLICABLE" => BusinessDayConvention.Unadjusted,
        _ => throw node.Unsupported(),
    };

    public static int TimesAYear(OreNode frequency) => frequency.Value.ToUpperInvariant() switch
    {
        "A" or "ANNUAL" => 1,
        "S" or "SEMIANNUAL" => 2,
        "Q" or "QUARTERLY" => 4,
        "B" or "BIMONTHLY" => 6,
        "M" or "MONTHLY" => 12,
        _ => throw frequency.Unsupported(),
    };

    /// <summary>Whether a position is long.</summary>
    public static bool IsLong(OreNode longShort) => longShort.Value.ToUpperInvariant() switch
    {
        "LONG" or "L" => true,
        "SHORT" or "S" => false,
        _ => throw longShort.Unsupported(),
    };

    private static string Compact(string text) => text.ToUpperInvariant().Replace(" ", "");
}
