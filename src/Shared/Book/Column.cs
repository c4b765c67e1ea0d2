using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Shared.Book;

/// <summary>A column of an input table: its name, and the rule that validates and normalises its cells.</summary>
/// <param name="Expected">What a cell must hold, in words that finish "expected …".</param>
/// <param name="Canonical">Returns the one spelling in which a cell is stored, or null if the text is not valid.</param>
public sealed record Column(string Name, string Expected, Func<string, string?> Canonical)
{
    private const int MaxTextLength = 200;
    private const int MaxCodeLength = 20;

    // This is above any real amount in any currency, and far below where sums and squares of amounts overflow.
    private const double MaxAmount = 1e16;

    /// <summary>Tells a file's reader which other spellings to turn into the one that <see cref="Canonical"/> takes.</summary>
    public CellForm Form { get; init; }

    /// <summary>The unit of a number that is written without <c>%</c> or <c>bp</c> after it.</summary>
    public NumberUnit Unit { get; init; } = UnitIn(Name);

    /// <summary>Finds the unit where the row's other cells decide it, as a quote's kind does for its value.</summary>
    public Func<Cells, NumberUnit>? UnitFrom { get; init; }

    public IReadOnlyList<string> Choices { get; private init; } = [];

    /// <summary>The unit that a name implies by its suffix, <c>_bp</c> or <c>_pct</c>.</summary>
    public static NumberUnit UnitIn(string name)
    {
        if (name.EndsWith("_bp", StringComparison.Ordinal))
        {
            return NumberUnit.BasisPoints;
        }

        return name.EndsWith("_pct", StringComparison.Ordinal) ? NumberUnit.Percent : NumberUnit.None;
    }

    /// <summary>
    /// A number whose unit is implied by the text of another column. If that cell is missing, only it is reported as an error.
    /// </summary>
    public static Column NumberOf(Column unitSource, string name) =>
        Number(name) with { UnitFrom = row => row.Text(unitSource) is { } text ? UnitIn(text) : NumberUnit.Percent };

    public static Column Text(string name) => new(name, $"text of up to {MaxTextLength} characters on one line", SingleLine);

    /// <summary>An identifier that is stored in snake case, so <c>Index CDS</c> becomes <c>index_cds</c>.</summary>
    public static Column Keyword(string name) =>
        Text(name) with { Canonical = text => SingleLine(text)?.ToLowerInvariant().Replace(' ', '_').Replace('-', '_') };

    /// <summary>A vendor's short code, such as a tier.</summary>
    public static Column Code(string name) => new(
        name,
        "a code of letters and digits",
        text => text.Length <= MaxCodeLength && text.All(char.IsAsciiLetterOrDigit) ? Names.Key(text) : null);

    /// <summary>A currency in any case, except where the case makes it a minor unit, as in <c>GBp</c> for pence.</summary>
    public static Column Currency(string name) => new(
        name,
        "a three-letter currency such as USD, in whole units",
        text => text.Length == 3 && text.All(char.IsAsciiLetter) && MinorCurrency.Of(text)?.Currency != Names.Key(text)
            ? Names.Key(text)
            : null);

    public static Column Number(string name, string expected = "a number", Func<double, bool>? accepts = null) => Of(
        CellForm.Number,
        name,
        expected,
        text => CellText.Number(text) is { } number && accepts?.Invoke(number) != false ? CellText.Text(number) : null);

    public static Column Positive(string name) => Number(name, "a number above 0", number => number > 0);

    /// <summary>The size of a trade.</summary>
    public static Column Notional(string name) =>
        Number(name, "a number above 0, and up to 1e16", number => number is > 0 and <= MaxAmount);

    /// <summary>An amount of money of either sign.</summary>
    public static Column Amount(string name) =>
        Number(name, "a number from -1e16 to 1e16", number => Math.Abs(number) <= MaxAmount);

    public static Column NotNegative(string name) => Number(name, "a number, 0 or more", number => number >= 0);

    public static Column Percent(string name) => Number(name, "a percentage from 0 to 100", number => number is >= 0 and <= 100);

    public static Column Count(string name, int minimum, int maximum) => Number(
        name,
        $"a whole number from {minimum} to {maximum}",
        number => double.IsInteger(number) && number >= minimum && number <= maximum);

    /// <summary>An amount that may be <c>inf</c>.</summary>
    public static Column AmountOrInfinity(string name) => Of(
        CellForm.Number,
        name,
        "a number, 0 or more, or inf",
        text => Names.Match(text, CellText.Infinity) ? CellText.Infinity : NotNegative(name).Canonical(text));

    public static Column Date(string name) =>
        Of(CellForm.Date, name, "a date such as 2008-09-15, in the years 1900 to 2199", text => CellText.Date(text)?.ToIso());

    public static Column Time(string name) => Of(
        CellForm.Time,
        name,
        "a UTC time such as 16:30:00, or one with an offset such as 11:30-05:00",
        text => CellText.UtcTime(text) is { } time ? CellText.Text(time) : null);

    public static Column Tenor(string name) => Of(
        CellForm.Tenor,
        name,
        "a tenor such as 5Y or 6M, or a date",
        text => CellText.Date(text)?.ToIso()
            ?? (Quant.Dates.Tenor.TryParse(text) is { Date: null } period ? period.ToString() : null));

    public static Column Flag(string name) => Choice(name, "true", "false") with { Form = CellForm.Flag };

    public static Column Choice(string name, params string[] choices) =>
        new(name, "one of " + string.Join(", ", choices), text => choices.FirstOrDefault(choice => Names.Match(choice, text)))
        {
            Form = CellForm.Choice,
            Choices = choices,
        };

    /// <summary>A choice among an enum's members, written in snake case.</summary>
    public static Column Choice<TEnum>(string name)
        where TEnum : struct, Enum =>
            Choice(name, [.. Enum.GetValues<TEnum>().Select(member => member.ToSnakeCase())]);

    /// <summary>The same column, except that it accepts as plain text whatever it would have refused.</summary>
    public Column OrText() => Text(Name) with { Form = Form, Canonical = text => Canonical(text) ?? SingleLine(text) };

    private static string? SingleLine(string text) => text.Length <= MaxTextLength && !text.Any(char.IsControl) ? text : null;

    private static Column Of(CellForm form, string name, string expected, Func<string, string?> canonical) =>
        new(name, expected, canonical) { Form = form };
}

/// <summary>The kind of value that a column holds.</summary>
public enum CellForm
{
    Text,
    Number,
    Date,
    Tenor,
    Time,
    Flag,
    Choice,
}

/// <summary>
/// The unit of a number. Each value except <see cref="None"/> is the power of ten that converts a decimal to that unit.
/// </summary>
public enum NumberUnit
{
    /// <summary>An amount or a count.</summary>
    None = -1,
    Fraction = 0,
    Percent = 2,
    BasisPoints = 4,
}
