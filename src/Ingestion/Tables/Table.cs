using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>One row as it was written, and the line on which it starts.</summary>
public readonly record struct TextRow(int Line, string[] Cells);

/// <summary>A header and the rows under it, still as text.</summary>
/// <param name="Source">The file, as errors name it.</param>
public sealed record Table(string Source, TextRow Header, IReadOnlyList<TextRow> Rows)
{
    private const int LongestQuotedCell = 60;

    /// <summary>What errors call the place of a row.</summary>
    public string Place { get; init; } = "line";

    /// <summary>The header's names in lower case, with spaces as underscores.</summary>
    public IReadOnlyList<string> Names { get; } =
        [.. Header.Cells.Select(name => name.Trim().Replace(' ', '_').ToLowerInvariant())];

    /// <summary>Checks the header and every cell, and makes something of each row.</summary>
    /// <param name="what">The table's name in errors, such as "trades".</param>
    /// <exception cref="RefusedException">Names the file, the line, the column and what was expected.</exception>
    public List<Numbered<T>> Read<T>(
        string what, IReadOnlyList<Column> required, IEnumerable<Column> optional, Func<Cells, T> read)
    {
        var known = required.Concat(optional).DistinctBy(column => column.Name).ToDictionary(column => column.Name);
        CheckHeader(what, required, known);
        var columns = Names.Select(name => known.GetValueOrDefault(name)).ToArray();
        return [.. Rows.Select(row =>
        {
            try
            {
                return new Numbered<T>(row.Line, read(CellsOf(row, columns)));
            }
            catch (CellException error)
            {
                throw Refusal(row.Line, $"column {error.Column.Name} {error.Message}");
            }
        })];
    }

    public RefusedException Refusal(int line, string problem) => new($"{Source}, {Place} {line}: {problem}");

    private static string Shown(string text) => $"'{(text.Length > LongestQuotedCell ? text[..LongestQuotedCell] + "…" : text)}'";

    private void CheckHeader(string what, IReadOnlyList<Column> required, Dictionary<string, Column> known)
    {
        if (Names.FirstOrDefault(name => name != "" && !known.ContainsKey(name)) is { } unknown)
        {
            throw Refusal(
                Header.Line, $"column {Shown(unknown)} is not known; a table of {what} takes {string.Join(", ", known.Keys)}");
        }

        if (Names.Where(name => name != "").CountBy(name => name).FirstOrDefault(each => each.Value > 1).Key is { } repeated)
        {
            throw Refusal(Header.Line, $"column {repeated} appears twice");
        }

        if (required.FirstOrDefault(column => !Names.Contains(column.Name)) is { } missing)
        {
            var needed = string.Join(", ", required.Select(column => column.Name));
            throw Refusal(Header.Line, $"column {missing.Name} is missing; a table of {what} needs {needed}");
        }
    }

    private Cells CellsOf(TextRow row, Column?[] columns)
    {
        // A short row is how a file that was cut off ends, and a long one how a thousands separator shows.
        if (row.Cells.Length < Array.FindLastIndex(columns, column => column is not null) + 1)
        {
            throw Refusal(
                row.Line,
                $"the row ends before column {Names[row.Cells.Length]}; expected {columns.Length} cells, as in the header");
        }

        var cells = new Dictionary<string, string>();
        foreach (var (index, text) in row.Cells.Select(cell => cell.Trim()).Index().Where(cell => cell.Item != ""))
        {
            var column = columns.ElementAtOrDefault(index)
                ?? throw Refusal(
                    row.Line, $"cell {index + 1}, {Shown(text)}, has no column name above it; is there a comma in a number?");
            cells[column.Name] = column.Canonical(text)
                ?? throw new CellException(column, $"is {Shown(text)}; expected {column.Expected}");
        }

        if (row.Cells.Length > columns.Length)
        {
            throw Refusal(
                row.Line, $"the row has {row.Cells.Length} cells and the header {columns.Length}; is there a comma in a number?");
        }

        return new(cells);
    }
}

/// <summary>What was read from a line of a file.</summary>
public readonly record struct Numbered<T>(int Line, T Value);
