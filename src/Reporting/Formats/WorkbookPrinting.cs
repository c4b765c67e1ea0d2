using ClosedXML.Excel;
using RiskPipeline.Quant.Dates;
using static System.FormattableString;

namespace RiskPipeline.Reporting.Formats;

/// <summary>Sets a report's sheets up for paper, so that each figure is printed beside its name and under its heading.</summary>
internal static class WorkbookPrinting
{
    private const int SampleRows = 30;
    private const double SideMarginInches = 0.4;
    private const double FooterMarginInches = 0.4;
    private const double BottomMarginInches = 0.8;
    private const double LineHeightPoints = 15;

    // Lines break between words, so they hold fewer characters than their column's width.
    private const double LineFill = 0.85;

    /// <summary>Fits the sheet to the width of A4, and heads each page with its title, the date and the version.</summary>
    public static void SetUp(IXLWorksheet sheet, DailyReport report, string? footnote)
    {
        SetUpPage(sheet, report, footnote);
        WrapLongText(sheet.CellsUsed());
    }

    /// <summary>The same for a sheet that is meant for filters and formulas, of which only the first rows are printed.</summary>
    public static void SetUpSample(IXLWorksheet sheet, DailyReport report)
    {
        var last = sheet.RangeUsed()!.RangeAddress.LastAddress;
        var rows = last.RowNumber - 1;
        var footnote = rows > SampleRows ? Invariant($"Only the first {SampleRows} of {rows:N0} rows are printed.") : null;
        SetUpPage(sheet, report, footnote);
        sheet.PageSetup.PrintAreas.Add(1, 1, Math.Min(rows, SampleRows) + 1, last.ColumnNumber);
    }

    private static void SetUpPage(IXLWorksheet sheet, DailyReport report, string? footnote)
    {
        var page = sheet.PageSetup;
        page.PaperSize = XLPaperSize.A4Paper;
        page.PageOrientation = XLPageOrientation.Landscape;
        page.FitToPages(pagesWide: 1, pagesTall: 0);
        page.Margins.SetLeft(SideMarginInches).SetRight(SideMarginInches);
        page.Margins.SetFooter(FooterMarginInches).SetBottom(BottomMarginInches);
        page.SetRowsToRepeatAtTop(1, 1);

        var day = report.Days[^1];
        var notice = report.Outdated is null ? "" : ", OUTDATED";
        var close = Invariant($"Close of {day.Date.ToIso()}, version {day.Version}{notice}");
        page.Header.Left.AddText(sheet.Name, XLHFOccurrence.OddPages);
        page.Header.Right.AddText(close, XLHFOccurrence.OddPages);
        page.Footer.Right.AddText(XLHFPredefinedText.PageNumber, XLHFOccurrence.OddPages);
        if (footnote is not null)
        {
            page.Footer.Left.AddText(footnote, XLHFOccurrence.OddPages);
        }
    }

    // Not every spreadsheet fits a row to its wrapped text when it opens a file, so the height is stated.
    private static void WrapLongText(IXLCells cells)
    {
        foreach (var cell in cells.Where(cell => cell.Value.IsText && cell.GetText().Length > cell.WorksheetColumn().Width))
        {
            var lines = Math.Ceiling(cell.GetText().Length / (LineFill * cell.WorksheetColumn().Width));
            var row = cell.WorksheetRow();
            cell.Style.Alignment.WrapText = true;
            row.Height = Math.Max(row.Height, lines * LineHeightPoints);
            row.Style.Alignment.Vertical = XLAlignmentVerticalValues.Top;
        }
    }
}
