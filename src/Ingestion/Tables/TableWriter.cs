using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>Writes what was read from any files as our own tables, which read back as the same rows and quotes.</summary>
public static class TableWriter
{
    /// <summary>Returns the name and the lines of a CSV file for each table that has rows.</summary>
    public static IEnumerable<(string Name, IEnumerable<string> Lines)> Files(IReadOnlyList<Submission> submissions)
    {
        var quotes = submissions.SelectMany(submission => submission.Quotes, (_, row) => QuoteTable.Write(row.Value)).ToList();
        if (quotes.Count > 0)
        {
            yield return Csv(QuoteTable.Layout.Name, [.. QuoteTable.Layout.Required, QuoteTable.TenorColumn], quotes);
        }

        var book = submissions.SelectMany(submission => submission.Rows, (_, row) => row.Value);
        foreach (var table in book.GroupBy(row => row.Table))
        {
            // Of several rows with one key the last counts, and a table may hold only that.
            var rows =
                table.GroupBy(row => (Names.Key(row.Key), row.EffectiveDate), (_, same) => same.Last().Cells.ToDictionary());
            yield return Csv(table.Key.Name, table.Key.Required, [.. rows]);
        }
    }

    private static (string, IEnumerable<string>) Csv(string table, Column[] first, List<Dictionary<string, string>> rows)
    {
        var columns = first.Select(column => column.Name).Union(rows.SelectMany(row => row.Keys)).ToList();
        var lines = rows.Select(row => CsvLine.Of(columns.Select(column => Cell(column, row.GetValueOrDefault(column)))));
        return ($"{table.Replace(' ', '-')}.csv", lines.Prepend(CsvLine.Of(columns)));
    }

    /// <summary>A number stays a number. One that would be taken for a slip of the unit is written with its unit.</summary>
    private static object? Cell(string column, string? text)
    {
        if (text is null || CellText.Number(text) is not { } number || CellText.Text(number) != text)
        {
            return text;
        }

        return UnitErrors.OfCell(column, number) is null ? number : new WithUnit(text, Column.UnitIn(column));
    }

    private sealed record WithUnit(string Number, NumberUnit Unit)
    {
        public override string ToString() => Number + (Unit == NumberUnit.BasisPoints ? "bp" : "%");
    }
}
