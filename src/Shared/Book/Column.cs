using System.Globalization;
using System.Text.Json;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Shared.Book;

/// <summary>A column of an input table.</summary>
/// <param name="Expected">What a cell must hold, in words that finish "expected …".</param>
/// <param name="Canonical">The one spelling in which a cell is stored, or null if the text is not valid.</param>
public sealed record Column(string Name, string Expected, Func<string, string?> Canonical)
{
    private const int MaxTextLength = 200;

    public static Column Text(string name) => new(
        name,
        $"text of up to {MaxTextLength} characters on one line",
        text => text.Length <= MaxTextLength && !text.Any(char.IsControl) ? text : null);

    /// <summary>A vendor's short code, such as a tier.</summary>
    public static Column Code(string name) => new(
        name,
        "a code of letters and digits",
        text => text.Length <= 20 && text.All(char.IsAsciiLetterOrDigit) ? Names.Key(text) : null);

    public static Column Currency(string name) => new(
        name,
        "a three-letter currency such as USD",
        text => text.Length == 3 && text.All(char.IsAsciiLetter) ? Names.Key(text) : null);

    public static Column Number(string name, string expected = "a number", Func<double, bool>? accepts = null) => new(
        name, expected, text => Cell.Number(text) is { } number && accepts?.Invoke(number) != false ? Cell.Text(number) : null);

    public static Column Positive(string name) => Number(name, "a number above 0", number => number > 0);

    public static Column NotNegative(string name) => Number(name, "a number, 0 or more", number => number >= 0);

    public static Column Percent(string name) => Number(name, "a percentage from 0 to 100", number => number is >= 0 and <= 100);

    public static Column Count(string name, int low, int high) => Number(
        name, $"a whole number from {low} to {high}", number => double.IsInteger(number) && number >= low && number <= high);

    /// <summary>An amount that may be <c>inf</c>.</summary>
    public static Column Limit(string name) => new(
        name,
        "a number, 0 or more, or inf",
        text => Names.Match(text, Cell.Infinity) ? Cell.Infinity : NotNegative(name).Canonical(text));

    public static Column Date(string name) =>
        new(name, "a date such as 2008-09-15, in the years 1900 to 2199", text => Cell.Date(text)?.ToIso());

    public static Column Time(string name) =>
        new(name, "a UTC time such as 16:30:00", text => Cell.Time(text)?.ToString("O", CultureInfo.InvariantCulture));

    public static Column Flag(string name) => Choice(name, "true", "false");

    public static Column Choice(string name, params string[] choices) =>
        new(name, "one of " + string.Join(", ", choices), text => choices.FirstOrDefault(choice => Names.Match(choice, text)));

    /// <summary>A choice among an enum's members, written in snake case.</summary>
    public static Column Choice<TEnum>(string name)
        where TEnum : struct, Enum =>
            Choice(name, [.. Enum.GetNames<TEnum>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)]);
}
