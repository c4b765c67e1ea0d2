using System.Text.RegularExpressions;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>Recognises the rows of a table that were never meant as data: totals and comments.</summary>
internal sealed partial class NonDataRows(Column?[] columns)
{
    public const string Totals = "of totals";

    // A total is often shown with fewer digits than its parts.
    private const double RelativeTolerance = 1e-3;

    // Percentages add up by chance too easily, so they count only in a table without amounts.
    private readonly Column[] _summedColumns =
    [
        .. columns.OfType<Column>().Where(column => column.Form == CellForm.Number)
            .GroupBy(column => column.Unit == NumberUnit.None).MaxBy(group => group.Key)?.ToArray() ?? [],
    ];

    private readonly double[] _sums = new double[columns.Length];

    /// <summary>Describes an unreadable row if it is a comment or a total. Returns null if it was meant as data.</summary>
    public static string? Describe(TextRow row) => Array.FindAll(row.Cells, cell => cell != "") switch
    {
        [['#'] or ['#', ' ', ..], ..] => "of comment",
        [var only] when Footnote().IsMatch(only) => "of comment",
        [var label, _, ..] cells when Total().IsMatch(label) && cells.Skip(1).All(IsNumber) => Totals,
        _ => null,
    };

    /// <summary>Whether a row is the total of those tested before it. "Total" may be a firm, so it must also add up.</summary>
    public bool IsTotal(TextRow row, Cells cells)
    {
        if (Array.Find(row.Cells, cell => cell != "") is { } label && Total().IsMatch(label) && Describe(row) == Totals
            && (Names.Key(label) is not ("TOTAL" or "SUM") || AddsUp(cells)))
        {
            return true;
        }

        for (var i = 0; i < _summedColumns.Length; i++)
        {
            _sums[i] += cells.Number(_summedColumns[i]) ?? 0;
        }

        return false;
    }

    private static bool IsNumber(string text) => NumberText.Read(text).Value.IsValid;

    [GeneratedRegex("^(#|(source|notes?):)", RegexOptions.IgnoreCase)]
    private static partial Regex Footnote();

    [GeneratedRegex("^(grand |sub-?)?(totals?|sum):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Total();

    private bool AddsUp(Cells cells) => _summedColumns
        .Zip(_sums, (column, sum) =>
            cells.Number(column) is { } total && Math.Abs(total - sum) < RelativeTolerance * Math.Abs(sum))
        .Contains(true);
}
