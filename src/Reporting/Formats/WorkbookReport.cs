using System.Globalization;
using ClosedXML.Excel;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Reporting.Formats;

/// <summary>Writes a report as a workbook, with a sheet for each section and one for all results. No cell is a formula.</summary>
internal static class WorkbookReport
{
    // A workbook is built in memory, at some kilobytes a row.
    private const int MaxResultRows = 100_000;
    private const int MaxSheetNameLength = 31;

    // Widths are in characters.
    private const int MaxColumnWidth = 80;
    private const int NumberWidth = 13;
    private const int FilterButtonWidth = 2;
    private const int ColumnPadding = 2;

    public static void Write(Stream output, DailyReport report)
    {
        var days = report.Days;
        using var workbook = new XLWorkbook();
        List<object?[]> about = [["Date", days[^1].Date], ["Version", days[^1].Version]];
        foreach (var section in report.Sections)
        {
            WorkbookPrinting.SetUp(AddSection(workbook, section), report, section.Footnote);
            if (section.Footnote is not null)
            {
                about.Add([section.Title, section.Footnote]);
            }
        }

        var resultCount = days.Sum(day => day.Figures.Count);
        if (resultCount <= MaxResultRows)
        {
            var rows = days.SelectMany(day => day.Rows).Select(row => row.Cells());
            WorkbookPrinting.SetUpSample(AddSheet(workbook, "Results", ResultRow.Columns, [.. rows]), report);
        }
        else
        {
            about.Add(["Results", $"{resultCount} rows are too many for a sheet: use --format csv."]);
        }

        var aboutSheet = AddSheet(workbook, "About", ["Report", report.Title], about);
        aboutSheet.Column(2).Style.Alignment.Horizontal = XLAlignmentHorizontalValues.Left;
        WorkbookPrinting.SetUp(aboutSheet, report, footnote: null);
        workbook.Properties.Title = report.Title;
        workbook.SaveAs(output);
    }

    private static IXLWorksheet AddSection(XLWorkbook workbook, Section section)
    {
        object? Value(int row, int column) => (section.Headings[column], section.Rows[row][column]) switch
        {
            (_, "") => null,
            ({ IsNumber: true }, var text) => section.Numbers?[row][column] ?? ParseNumber(text) ?? (object)text,
            ({ Text: "Date" }, var text) => CellText.Date(text) ?? (object)text,
            (_, var text) => text,
        };

        // The printed report has no heading over an id or a currency, but a filter needs one.
        static string HeadingText(Heading heading, int column) => (heading.Text, column) switch
        {
            ("", 0) => "Id",
            ("", _) => "Currency",
            _ => heading.Text,
        };

        var sheet = AddSheet(
            workbook,
            section.Title,
            [.. section.Headings.Select(HeadingText)],
            [.. section.Rows.Select((cells, row) => cells.Select((_, column) => Value(row, column)).ToArray())]);
        foreach (var (column, _) in section.Headings.Index().Where(heading => heading.Item.IsNumber))
        {
            // A column shows as many decimals as the printed report does.
            var decimals = section.Rows.Max(row => row[column].Split('.') is [_, var fraction] ? fraction.Length : 0);
            var style = sheet.Range(1, column + 1, section.Rows.Count + 1, column + 1).Style;
            style.NumberFormat.Format = decimals == 0 ? "#,##0" : $"#,##0.{new string('0', decimals)}";
            style.Alignment.Horizontal = XLAlignmentHorizontalValues.Right;
        }

        return sheet;
    }

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Number, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static IXLWorksheet AddSheet(XLWorkbook workbook, string title, IReadOnlyList<string> headings, List<object?[]> rows)
    {
        var sheet = workbook.AddWorksheet(UniqueSheetName(workbook, title));
        foreach (var (row, cells) in rows.Prepend([.. headings]).Index())
        {
            foreach (var (column, value) in cells.Index().Where(cell => cell.Item is not null))
            {
                SetValue(sheet.Cell(row + 1, column + 1), value);
            }
        }

        foreach (var (column, heading) in headings.Index())
        {
            var widths = rows.Select(row => row[column] is string text ? text.Length : NumberWidth)
                .Append(heading.Length + FilterButtonWidth);
            sheet.Column(column + 1).Width = Math.Min(MaxColumnWidth, widths.Max() + ColumnPadding);
        }

        var header = sheet.Range(1, 1, 1, headings.Count).Style;
        header.Font.Bold = true;
        header.Fill.BackgroundColor = XLColor.FromHtml("#e8edf3");
        sheet.SheetView.Freeze(1, 1);
        sheet.Range(1, 1, rows.Count + 1, headings.Count).SetAutoFilter();
        return sheet;
    }

    private static void SetValue(IXLCell cell, object? value)
    {
        cell.Value = value switch
        {
            // ClosedXML takes one leading apostrophe to mean that the rest is text, and drops it.
            string text => text is ['\'' or '=' or '+' or '-' or '@', ..] ? "'" + text : text,
            DateOnly date => date.ToDateTime(TimeOnly.MinValue),
            _ => XLCellValue.FromObject(value, CultureInfo.InvariantCulture),
        };
        if (value is DateOnly)
        {
            cell.Style.DateFormat.Format = "yyyy-mm-dd";
        }
    }

    private static string UniqueSheetName(XLWorkbook workbook, string title)
    {
        var allowed = string.Concat(title.Where(letter => !@":\/?*[]".Contains(letter)));
        return Enumerable.InfiniteSequence(1, 1).Select(copy => copy == 1 ? "" : $" {copy}")
            .Select(suffix => allowed[..Math.Min(allowed.Length, MaxSheetNameLength - suffix.Length)].Trim('\'', ' ') + suffix)
            .First(name => !workbook.Worksheets.Contains(name));
    }
}
