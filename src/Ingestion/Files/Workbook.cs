using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using DocumentFormat.OpenXml.Packaging;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Files;

/// <summary>Reads the worksheets of an .xlsx or .xls file as rows of text, with numbers at full precision.</summary>
internal sealed partial class Workbook(FileContent content)
{
    // The search for a header reads the first rows several times, and opening a workbook is slow, so they are cached.
    private const int CachedRows = 200;

    // The library gives a time of day as a time on the first day of the workbook's date system.
    private static readonly DateTime[] FirstDays = [new(1899, 12, 30), new(1899, 12, 31), new(1904, 1, 1)];

    private XlsxAudit? _audit;
    private byte[]? _readable;

    public List<Sheet> Sheets() => Guarded(() =>
    {
        if (content.Kind == ContentKind.Xlsx)
        {
            _audit = new(content);
        }
        else
        {
            RefuseXlsErrorCells();
        }

        using var reader = Open(sheetIndex: 0);
        var sheets = new List<Sheet>();
        for (var index = 0; index < reader.ResultsCount; index++, reader.NextResult())
        {
            var firstRows = Rows(reader).Take(CachedRows).ToList();
            var rows = firstRows.Count < CachedRows ? firstRows : firstRows.Concat(StreamRows(index).Skip(CachedRows));
            sheets.Add(new($"{content.Source}, sheet {reader.Name}", rows, "a worksheet")
            {
                SheetName = reader.Name,
                IsHidden = reader.VisibleState != "visible",
                DateEpoch = _audit?.DateEpoch,
            });
        }

        return sheets;
    });

    private static (string Text, bool IsNumber) CellValue(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => ("", false),
        bool flag => (flag ? "true" : "false", false),
        DateTime time => (DateTimeText(time), false),
        TimeSpan time => (time.ToString("c", CultureInfo.InvariantCulture), false),
        double number => (NumberAsText(number, reader.GetNumberFormatString(column)), true),
        int number => (NumberAsText(number, reader.GetNumberFormatString(column)), true),
        var text => (text.ToString()!.Trim(), false),
    };

    private static string NumberAsText(double number, string? format)
    {
        var isPercentage = format is not null && format.Contains('%') && FormatLiterals().Replace(format, "").Contains('%');
        return isPercentage ? $"{CellText.Text(NumberText.Shift(number, 2))}%" : CellText.Text(number);
    }

    // The library ignores the format of a style with applyNumberFormat="0", and would then read 40% as 0.4.
    private static void ApplyAllNumberFormats(MemoryStream xlsx)
    {
        using var archive = new ZipArchive(xlsx, ZipArchiveMode.Update, leaveOpen: true);
        using var part = archive.GetEntry("xl/styles.xml")?.Open();
        if (part is not null)
        {
            var styles = XDocument.Load(part);
            styles.Descendants().Attributes("applyNumberFormat").Remove();
            part.SetLength(0);
            styles.Save(part);
        }
    }

    // The Open XML SDK saves a Strict workbook in the usual, transitional format. The columns' layout holds no data.
    private static void Convert(MemoryStream xlsx)
    {
        using var document = SpreadsheetDocument.Open(xlsx, isEditable: true);
        foreach (var part in document.WorkbookPart!.WorksheetParts)
        {
            part.Worksheet.RemoveAllChildren<DocumentFormat.OpenXml.Spreadsheet.Columns>();
        }
    }

    private static string DateTimeText(DateTime time)
    {
        var format = time switch
        {
            _ when FirstDays.Contains(time.Date) => "HH:mm:ss.FFF",
            _ when time == time.Date => "yyyy-MM-dd",
            _ => "yyyy-MM-dd HH:mm:ss.FFF",
        };
        return time.ToString(format, CultureInfo.InvariantCulture);
    }

    // This matches the quoted text and the escaped or padding characters of a number format.
    [GeneratedRegex("""
        "[^"]*"|[\\_*].
        """)]
    private static partial Regex FormatLiterals();

    // This matches a BoolErr or Formula record ([MS-XLS] 2.4.24 and 2.4.127) whose value is any error but #N/A.
    [GeneratedRegex(
        """
          \x05\x02 [\x08\x09]\x00 (?<row>..) .\x00 .. [\x00\x07\x0F\x17\x1D\x24] \x01
        | \x06\x00 ..             (?<row>..) .\x00 .. \x02 . [\x00\x07\x0F\x17\x1D\x24] ... \xFF\xFF
        """,
        RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex XlsErrorRecord();

    // The library reads an error such as #REF! as a blank, which would silently drop a fee or another optional term.
    private void RefuseXlsErrorCells()
    {
        using var bytes = new StreamReader(content.Open(), Encoding.Latin1);
        if (XlsErrorRecord().Match(bytes.ReadToEnd()) is { Success: true } record)
        {
            var row = BitConverter.ToUInt16(Encoding.Latin1.GetBytes(record.Groups["row"].Value)) + 1;
            throw new RefusedException(
                $"{content.Source} has an error such as #REF! in row {row} of a sheet; correct it, or save the file as .xlsx");
        }
    }

    /// <summary>The file as the library can read it. That needs a stream that can seek, which a gzipped file cannot.</summary>
    private byte[] Readable()
    {
        using var copy = new MemoryStream();
        using (var file = content.Open())
        {
            file.CopyTo(copy);
        }

        if (_audit?.NeedsConversion == true)
        {
            Convert(copy);
        }

        if (content.Kind == ContentKind.Xlsx)
        {
            ApplyAllNumberFormats(copy);
        }

        return copy.ToArray();
    }

    private IExcelDataReader Open(int sheetIndex)
    {
        var copy = new MemoryStream(_readable ??= Readable());

        // The library looks up code pages as soon as it is configured, and TextEncoding registers them.
        var fallbackEncoding = TextEncoding.Windows1252;
        var configuration = new ExcelReaderConfiguration { FallbackEncoding = fallbackEncoding };
        var reader = content.Kind == ContentKind.Xlsx
            ? ExcelReaderFactory.CreateOpenXmlReader(copy, configuration)
            : ExcelReaderFactory.CreateBinaryReader(copy, configuration);
        for (var index = 0; index < sheetIndex; index++)
        {
            reader.NextResult();
        }

        return reader;
    }

    private IEnumerable<TextRow> StreamRows(int sheetIndex)
    {
        using var reader = Guarded(() => Open(sheetIndex));
        using var rows = Rows(reader).GetEnumerator();
        while (Guarded(rows.MoveNext))
        {
            yield return rows.Current;
        }
    }

    private IEnumerable<TextRow> Rows(IExcelDataReader reader)
    {
        InputLimit.Columns.Check(reader.FieldCount, content.Source);
        var audit = _audit?.Sheets[reader.Name];
        var mergesByFirstRow = (reader.MergeCells ?? []).ToLookup(range => range.FromRow + 1);
        var merges = new List<(int Column, int LastRow, (string Text, bool IsNumber) Value)>();
        var cells = new (string Text, bool IsNumber)[Math.Max(reader.FieldCount, audit?.ColumnCount ?? 0)];
        for (var row = 1; reader.Read(); row++)
        {
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = column < reader.FieldCount ? CellValue(reader, column) : ("", false);
                if (audit?.Errors.GetValueOrDefault((row, column)) is { } error)
                {
                    cells[column] = (error, false);
                }
            }

            if (Array.TrueForAll(cells, cell => cell.Text == ""))
            {
                continue;
            }

            // A cell that is merged downwards gives its value to each row that it covers.
            merges.RemoveAll(merge => merge.LastRow < row);
            merges.ForEach(merge => cells[merge.Column] = merge.Value);
            merges.AddRange(
                from range in mergesByFirstRow[row]
                where range.FromColumn < cells.Length
                select (range.FromColumn, range.ToRow + 1, cells[range.FromColumn]));

            var used = cells[..(Array.FindLastIndex(cells, cell => cell.Text != "") + 1)];
            var isHidden = audit?.HiddenRows.Contains(row) ?? reader.RowHeight == 0;
            yield return new(
                row, Array.ConvertAll(used, cell => cell.Text), Array.ConvertAll(used, cell => cell.IsNumber), isHidden);
        }
    }

    // The library has no single type of exception for a damaged file.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ExcelReaderException)
        {
            throw new RefusedException($"{content.Source} has a password or is damaged; save it as a plain .xlsx");
        }
        catch (Exception error) when (error is not (RefusedException or OutOfMemoryException))
        {
            throw new RefusedException($"{content.Source} is a damaged workbook; save it again");
        }
    }
}
