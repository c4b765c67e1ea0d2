using System.Text.Json;

namespace RiskPipeline.Shared.Book;

/// <summary>The cells of one row that are not blank, each in its column's canonical spelling.</summary>
public sealed class Cells(IReadOnlyDictionary<string, string> byColumn)
{
    public IEnumerable<string> Columns => byColumn.Keys;

    public static Cells FromJson(string json) => new(JsonSerializer.Deserialize<Dictionary<string, string>>(json) ?? []);

    public static Cells Of(params IEnumerable<(Column Column, string? Text)> cells) =>
        new(cells.Where(cell => cell.Text is not null).ToDictionary(cell => cell.Column.Name, cell => cell.Text!));

    /// <summary>The cells as a JSON object. Equal rows give equal text, whatever the order of their columns.</summary>
    public string ToJson() =>
        JsonSerializer.Serialize(new SortedDictionary<string, string>(byColumn.ToDictionary(), StringComparer.Ordinal));

    public Dictionary<string, string> ToDictionary() => new(byColumn);

    /// <summary>A copy of the row with one cell replaced.</summary>
    public Cells With(string column, string text) => new(new Dictionary<string, string>(byColumn) { [column] = text });

    /// <summary>A copy of the row with some cells blank.</summary>
    public Cells Without(params IEnumerable<string> columns) => new(byColumn.ExceptBy(columns, cell => cell.Key).ToDictionary());

    public bool Has(Column column) => byColumn.ContainsKey(column.Name);

    public string? Text(Column column) => byColumn.GetValueOrDefault(column.Name);

    public double? Number(Column column) => Text(column) switch
    {
        null => null,
        CellText.Infinity => double.PositiveInfinity,
        var text => CellText.Number(text),
    };

    /// <summary>Reads a percentage as a decimal, so 40 gives 0.4.</summary>
    public double? Fraction(Column column) => Number(column) / 100;

    public DateOnly? Date(Column column) => Text(column) is { } text ? CellText.Date(text) : null;

    public TimeSpan? UtcTime(Column column) => Text(column) is { } text ? CellText.UtcTime(text) : null;

    public bool Flag(Column column) => Text(column) == "true";

    public TEnum? Choice<TEnum>(Column column)
        where TEnum : struct, Enum =>
            Text(column) is { } text ? Enum.Parse<TEnum>(text.Replace("_", ""), ignoreCase: true) : null;

    public string RequiredText(Column column) => Text(column) ?? throw BlankCellError(column);

    public double RequiredNumber(Column column) => Number(column) ?? throw BlankCellError(column);

    public DateOnly RequiredDate(Column column) => Date(column) ?? throw BlankCellError(column);

    public TEnum RequiredChoice<TEnum>(Column column)
        where TEnum : struct, Enum => Choice<TEnum>(column) ?? throw BlankCellError(column);

    private static CellException BlankCellError(Column column) => new(column, $"is blank or missing; expected {column.Expected}");
}
