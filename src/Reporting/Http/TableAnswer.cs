using System.Net.Mime;
using Microsoft.AspNetCore.Http;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Reporting.Http;

/// <summary>Rows as JSON, or as CSV if the request asks for that.</summary>
internal static class TableAnswer
{
    public static Column Format { get; } = Column.Choice("format", "json", "csv");

    public static IResult Of<T>(Cells given, List<T> rows, IReadOnlyList<string> columns, Func<T, object?[]> cells)
    {
        if (given.Text(Format) != "csv")
        {
            return TypedResults.Json(rows);
        }

        using var csv = new StringWriter();
        ResultTable.WriteCsv(csv, columns, rows.Select(cells));
        return TypedResults.Text(csv.ToString(), $"{MediaTypeNames.Text.Csv}; charset=utf-8");
    }
}
