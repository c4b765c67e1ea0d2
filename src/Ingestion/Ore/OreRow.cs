using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>A row of one of our tables while it is being filled in from ORE's files.</summary>
/// <param name="source">The element to which messages about the row refer.</param>
internal sealed class OreRow(BookTable table, OreNode source)
{
    private const int MaximumTextLength = 200;

    private readonly Dictionary<string, string> _cells = [];

    public OreNode Source => source;

    /// <summary>What the row leaves out or approximates. Any of these makes its figures partial.</summary>
    public List<string> Caveats { get; } = [];

    /// <summary>Sets a cell from a text, a number, a date, a flag or a choice. Null leaves it blank.</summary>
    public object? this[string column]
    {
        get => _cells.GetValueOrDefault(column);
        set
        {
            _cells.Remove(column);
            if (TextOf(value) is { } text)
            {
                _cells[column] = text;
            }
        }
    }

    public static double? Percent(double? fraction) => fraction is { } value ? NumberText.Shift(value, 2) : null;

    public static double? BasisPoints(double? fraction) => fraction is { } value ? NumberText.Shift(value, 4) : null;

    /// <summary>Checks the row as if a user had written it in a table.</summary>
    public BookRow Checked(BookTables tables)
    {
        var caveat = string.Join("; ", Caveats.Distinct()).ReplaceLineEndings(" ").Replace('\t', ' ');
        this[BookRow.CaveatColumn.Name] = caveat.Length > MaximumTextLength ? caveat[..(MaximumTextLength - 1)] + "…" : caveat;
        try
        {
            return tables.Read(table, _cells);
        }
        catch (CellException problem)
        {
            throw source.Error($"its {problem.Column.Name} {problem.Message}");
        }
    }

    /// <summary>Checks the row, and adds it to the translation of its source's file.</summary>
    public void Add(BookTables tables) => source.Document.Rows.Add(new(source.Line, Checked(tables)));

    private static string? TextOf(object? value) => value switch
    {
        null or "" => null,
        double number => CellText.Text(number),
        DateOnly date => date.ToIso(),
        bool flag => flag ? "true" : "false",
        Enum choice => choice.ToSnakeCase(),
        _ => FormattableString.Invariant($"{value}"),
    };
}
