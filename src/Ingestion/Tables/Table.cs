using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>A value that was read from a file, and its line number.</summary>
public readonly record struct Numbered<T>(int Line, T Value);

/// <summary>A sheet whose header has been found. Its rows are read one at a time, and their problems collected.</summary>
internal sealed class Table(Sheet sheet, Header header, ReadContext context)
{
    private readonly List<(string Text, int? AmbiguousColumn)> _rowProblems = [];
    private readonly List<Column> _unavailableInRow = [];
    private readonly HashSet<int> _reportedAmbiguousColumns = [];

    public Header Header => header;

    public ReadContext Context => context;

    /// <summary>Whether a dash, a point or NaN among numbers is a gap, as in a history. Elsewhere a dash may mean 0.</summary>
    public bool HasGaps { get; init; }

    /// <summary>The table's publisher, if it writes the month first. That settles the dates that nothing else does.</summary>
    public string? MonthFirstPublisher { get; init; }

    /// <summary>Whether the format puts the day first. That settles the dates that nothing else does.</summary>
    public bool IsDayFirst { get; init; }

    /// <summary>
    /// Whether a row that cannot be read is counted in a warning. One that is ambiguous still refuses the file.
    /// </summary>
    public bool SkipsBadRows { get; init; }

    private IEnumerable<TextRow> Rows => sheet.Rows.Skip(header.Index + 1);

    /// <summary>Returns the cells of one column that are not blank, as they are written.</summary>
    public IEnumerable<Numbered<string>> CellsIn(int column) =>
        from row in Rows
        let text = row.Cells.ElementAtOrDefault(column)
        where !string.IsNullOrEmpty(text) && text != header.Row.Cells[column]
        select new Numbered<string>(row.Line, text);

    /// <summary>Converts each row that has no problem.</summary>
    /// <param name="cacheFor">Makes a cache of rows, given the column for each cell of the header.</param>
    public IEnumerable<Numbered<T>> Read<T>(Layout layout, Func<Cells, T> convert, Func<Column?[], IRowCache<T>>? cacheFor = null)
    {
        if (header.Bind(layout, context) is not { } columns)
        {
            return [];
        }

        var scales = Scales(columns);
        return Read(columns, scales, convert, scales.ContainsAnyExcept(1) ? null : cacheFor?.Invoke(columns));
    }

    /// <summary>Converts each row that has no problem, given the column for each cell of the header.</summary>
    /// <param name="scales">The factor for each column's numbers.</param>
    public IEnumerable<Numbered<T>> Read<T>(
        Column?[] columns, double[] scales, Func<Cells, T> convert, IRowCache<T>? cache = null)
    {
        foreach (var title in sheet.Rows.Take(header.Index + 1 - header.Height))
        {
            context.Skip(title.Line, "above the header");
        }

        // A cell that gives another's unit, as kind does for value, is read before it.
        int[] order = [.. Enumerable.Range(0, columns.Length).OrderBy(index => columns[index]?.UnitFrom is not null)];
        var width = Array.FindLastIndex(columns, column => column is not null) + 1;
        using var cellReader = new CellReader(sheet, Rows, columns, context)
        {
            MonthFirstPublisher = MonthFirstPublisher,
            IsDayFirst = IsDayFirst,
        };
        var nonDataRows = new NonDataRows(columns);
        foreach (var row in Rows.TakeWhile(_ => !context.HasTooManyProblems))
        {
            if (!sheet.IsJson && row.Cells.AsSpan().SequenceEqual(header.Row.Cells))
            {
                context.Skip(row.Line, "repeating the header");
                continue;
            }

            _rowProblems.Clear();
            _unavailableInRow.Clear();
            if (ShapeProblem(row, columns, width) is { } problem)
            {
                _rowProblems.Add((problem, null));
                ReportProblems(row);
                continue;
            }

            if (cache?.TryRead(row, cellReader) is { } repeated)
            {
                WarnAbout(row);
                yield return repeated;
                continue;
            }

            var cells = ParseCells(row, columns, scales, order, cellReader);
            var isEmpty = _rowProblems.Count == 0 && _unavailableInRow.Count == 0 && !cells.Columns.Any();
            if (!sheet.IsJson && (isEmpty || nonDataRows.IsTotal(row, cells)))
            {
                context.Skip(row.Line, isEmpty ? "with nothing in the columns that are read" : NonDataRows.Totals);
                continue;
            }

            if (_rowProblems.Count == 0 && TryConvert(row.Line, cells, convert) is { } converted)
            {
                if (_unavailableInRow.Count == 0)
                {
                    cache?.Remember(row, converted.Value);
                }

                WarnAbout(row);
                yield return converted;
            }

            ReportProblems(row);
        }
    }

    private double[] Scales(Column?[] columns) =>
        [.. columns.Zip(header.Row.Cells, (column, name) => column?.Form == CellForm.Number ? context.UseScale(name) ?? 1 : 1)];

    // A short row is the usual sign of a truncated file, and a long one of an unquoted thousands separator.
    private string? ShapeProblem(TextRow row, Column?[] columns, int width)
    {
        var hint = sheet.Separator == ',' ? "; is there a comma in a number?" : "";
        for (var index = 0; index < row.Cells.Length; index++)
        {
            var text = row.Cells[index];
            if (text == "" || (index < columns.Length && columns[index] is not null))
            {
                continue;
            }

            // A data frame is saved with its row numbers in an unnamed first column.
            if (index > 0 || !text.All(char.IsAsciiDigit))
            {
                return $"cell {index + 1}, {ReadContext.Excerpt(text)}, has no column name above it{hint}";
            }
        }

        if (sheet.Separator is not null && row.Cells.Length < width)
        {
            return $"the row ends before column {header.Row.Cells[row.Cells.Length]}; expected {width} cells, as in the header";
        }

        return sheet.Separator == ',' && row.Cells.Length > columns.Length
            ? $"the row has {row.Cells.Length} cells and the header {columns.Length}{hint}"
            : null;
    }

    private Cells ParseCells(TextRow row, Column?[] columns, double[] scales, int[] order, CellReader cellReader)
    {
        // Cells wraps the dictionary, so it sees each text as it is added.
        var texts = new Dictionary<string, string>(row.Cells.Length);
        var cells = new Cells(texts);
        foreach (var index in order)
        {
            var text = index < row.Cells.Length ? row.Cells[index] : "";
            if (text == "" || columns[index] is not { } column || ReferenceEquals(column, Header.Skipped))
            {
                continue;
            }

            var isGap = HasGaps && column.Form == CellForm.Number && text is "-" or "." or "NaN" or "nan";
            if (isGap || CellReader.IsUnavailable(text, column))
            {
                _unavailableInRow.Add(column);
                continue;
            }

            var cell = cellReader.Read(row, index, column.UnitFrom?.Invoke(cells) ?? column.Unit, scales[index]);
            if (cell.Text is null)
            {
                var problem = $"column {column.Name} is {ReadContext.Excerpt(text)}{cell.Problem}";
                _rowProblems.Add((problem, cell.IsAmbiguous ? index : null));
            }
            else
            {
                texts[column.Name] = cell.Text;
            }
        }

        return cells;
    }

    private Numbered<T>? TryConvert<T>(int line, Cells cells, Func<Cells, T> convert)
    {
        try
        {
            return new(line, convert(cells));
        }
        catch (CellException error)
            when (error.Column == QuoteTable.Value && _unavailableInRow.Exists(QuoteTable.Prices.Contains))
        {
            // That is how a vendor says that it has no quote.
            context.Skip(line, "whose value is N/A");
        }
        catch (CellException error)
        {
            _rowProblems.Add(($"column {error.Column.Name} {error.Message}", null));
        }

        return null;
    }

    private void WarnAbout(TextRow row)
    {
        if (row.IsHidden)
        {
            context.CountInWarning("hidden rows that are read", row.Line, "in the table");
        }

        foreach (var column in _unavailableInRow)
        {
            context.CountInWarning("cells taken as blank", row.Line, HasGaps ? "N/A" : $"N/A in {column.Name}");
        }
    }

    private void ReportProblems(TextRow row)
    {
        if (_rowProblems.Count > 0 && !sheet.IsJson && NonDataRows.Describe(row) is { } description)
        {
            context.Skip(row.Line, description);
            return;
        }

        if (SkipsBadRows && _rowProblems.Count > 0 && _rowProblems.TrueForAll(problem => problem.AmbiguousColumn is null))
        {
            context.Skip(row.Line, "that cannot be read");
            return;
        }

        foreach (var (problem, ambiguousColumn) in _rowProblems)
        {
            // One option resolves a whole column, so its ambiguity is reported once.
            if (ambiguousColumn is not { } column || _reportedAmbiguousColumns.Add(column))
            {
                context.Refuse(row.Line, problem);
            }
        }
    }
}
