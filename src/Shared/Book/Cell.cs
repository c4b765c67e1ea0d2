using System.Globalization;

namespace RiskPipeline.Shared.Book;

/// <summary>
/// The text of a table's cells, the same in every locale. Each reader gives null for text that it does not accept.
/// </summary>
public static class Cell
{
    public const string Infinity = "inf";

    private static readonly string[] DateFormats = ["yyyy-MM-dd", "yyyyMMdd"];
    private static readonly string[] TimeFormats = ["H:mm", "H:mm:ss.FFFFFFF"];

    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    public static DateOnly? Date(string text) =>
        DateOnly.TryParseExact(text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is >= 1900 and < 2200 ? date : null;

    /// <summary>A time to the microsecond, which is as fine as every store keeps it.</summary>
    public static TimeOnly? Time(string text) =>
        TimeOnly.TryParseExact(text.TrimEnd('Z'), TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? new TimeOnly(time.Ticks - time.Ticks % TimeSpan.TicksPerMicrosecond)
            : null;

    /// <summary>The shortest text that reads back as the same number. Zero has no sign.</summary>
    public static string Text(double number) => (number + 0.0).ToString("R", CultureInfo.InvariantCulture);
}
