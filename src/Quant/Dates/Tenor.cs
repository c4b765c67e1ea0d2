using System.Globalization;

namespace RiskPipeline.Quant.Dates;

/// <summary>
/// How far a quote reaches: a period such as 5Y, 6M, 2W or 1D, or a fixed date. 12M equals 1Y, and 7D equals 1W.
/// </summary>
public readonly record struct Tenor
{
    private const int MaxYears = 100;

    public int Months { get; private init; }

    public int Days { get; private init; }

    public DateOnly? Date { get; private init; }

    public static Tenor OfYears(int years) => OfMonths(12 * years);

    public static Tenor OfMonths(int months) => new() { Months = (int)Require.NotNegative(months, "a tenor") };

    public static Tenor OfDays(int days) => new() { Days = (int)Require.NotNegative(days, "a tenor") };

    public static Tenor Until(DateOnly date) => new() { Date = date };

    public static Tenor Parse(string text) =>
        TryParse(text) ?? throw new FormatException($"'{text}' is not a tenor such as 5Y or 6M, or a date such as 2029-12-20");

    /// <summary>Reads a period of up to a hundred years, in either case, or an ISO date; null if the text is neither.</summary>
    public static Tenor? TryParse(string text)
    {
        if (DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
        {
            return Until(date);
        }

        if (text.Length < 2
            || !int.TryParse(text.AsSpan(..^1), NumberStyles.AllowTrailingWhite, CultureInfo.InvariantCulture, out var count))
        {
            return null;
        }

        return char.ToUpperInvariant(text[^1]) switch
        {
            'Y' when count <= MaxYears => OfYears(count),
            'M' when count <= MaxYears * 12 => OfMonths(count),
            'W' when count <= MaxYears * 52 => OfDays(7 * count),
            'D' when count <= MaxYears * 365 => OfDays(count),
            _ => null,
        };
    }

    /// <summary>The end of the period from a start, not rolled; or the fixed date.</summary>
    public DateOnly After(DateOnly start) => Date ?? start.AddMonths(Months).AddDays(Days);

    public override string ToString() => this switch
    {
        { Date: { } date } => date.ToIso(),
        { Days: > 0 } => Days % 7 == 0 ? $"{Days / 7}W" : $"{Days}D",
        _ => Months > 0 && Months % 12 == 0 ? $"{Months / 12}Y" : $"{Months}M",
    };
}
