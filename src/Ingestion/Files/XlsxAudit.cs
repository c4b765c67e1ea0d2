using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Files;

/// <summary>What the workbook library does not report about a worksheet. Rows count from 1, and columns from 0.</summary>
internal sealed class WorksheetAudit
{
    /// <summary>The cells that hold an error or a formula with no result. The library reads them as blank or as 0.</summary>
    public Dictionary<(int Row, int Column), string> Errors { get; } = [];

    public HashSet<int> HiddenRows { get; } = [];

    /// <summary>The number of columns up to the last one with an error.</summary>
    public int ColumnCount { get; set; }
}

/// <summary>
/// One pass over the XML of an .xlsx file (ECMA-376), before the workbook library reads it. It enforces the size limits, and
/// finds the cells that the library would misread.
/// </summary>
internal sealed class XlsxAudit
{
    private const string WorkbookPart = "xl/workbook.xml";
    private const string StrictNamespace = "http://purl.oclc.org/ooxml/spreadsheetml/main";
    private const int MaximumRows = 1_048_576;

    private readonly string _source;

    // A program that writes formulas without calculating them sets fullCalcOnLoad, and may save 0 as each result.
    private readonly bool _hasPlaceholderResults;

    public XlsxAudit(FileContent content)
    {
        _source = content.Source;
        using var archive = new ZipArchive(content.Open());

        // Unpacking stops at an entry's stated length, so no entry can be larger than it says.
        var unpackedSize = archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, InputLimit.UnpackedSize.Maximum + 1));
        InputLimit.UnpackedSize.Check(unpackedSize, _source);
        var parts = archive.Entries.ToDictionary(entry => entry.FullName.Replace('\\', '/'), StringComparer.OrdinalIgnoreCase);
        if (!parts.TryGetValue(WorkbookPart, out var workbookPart))
        {
            throw new RefusedException($"{_source} is an archive, but no .xlsx workbook; unpack it, or save it as .xlsx");
        }

        string[] heldInMemory = ["xl/sharedStrings.xml", "xl/styles.xml"];
        foreach (var part in heldInMemory.Select(parts.GetValueOrDefault).OfType<ZipArchiveEntry>())
        {
            Scan(part, "si", _ => { });
            InputLimit.DocumentSize.Check(part.Length, _source);
        }

        var is1904 = false;
        var sheetLinks = new Dictionary<string, string>();
        foreach (var element in Elements(workbookPart))
        {
            NeedsConversion |= element.Name.NamespaceName == StrictNamespace;
            is1904 |= IsTrue(XmlFile.Attribute(element, "date1904"));
            _hasPlaceholderResults |= IsTrue(XmlFile.Attribute(element, "fullCalcOnLoad"));
            if (element.Name.LocalName == "sheet")
            {
                sheetLinks.Add(XmlFile.Attribute(element, "name")!, XmlFile.Attribute(element, "id")!);
            }
        }

        DateEpoch = is1904 ? new(1904, 1, 1) : Sheet.DefaultDateEpoch;
        var targets = Elements(parts["xl/_rels/workbook.xml.rels"])
            .ToLookup(link => XmlFile.Attribute(link, "Id"), link => XmlFile.Attribute(link, "Target")!);
        foreach (var (name, link) in sheetLinks)
        {
            var target = targets[link].Single();
            Sheets[name] = Audit(parts[target.StartsWith('/') ? target[1..] : $"xl/{target}"]);
        }

        if (NeedsConversion)
        {
            InputLimit.ConvertedWorkbookSize.Check(unpackedSize, _source);
        }
    }

    /// <summary>The date from which the workbook's serial dates count.</summary>
    public DateOnly DateEpoch { get; }

    /// <summary>Whether it is in the Strict format, or has a column without a width. The library reads neither.</summary>
    public bool NeedsConversion { get; private set; }

    public Dictionary<string, WorksheetAudit> Sheets { get; } = [];

    private static bool IsTrue(string? attribute) => attribute is "1" or "true";

    /// <summary>Converts the letters of a reference such as <c>AB12</c> to a column index.</summary>
    private static int ColumnIndex(string reference)
    {
        var number = 0;
        foreach (var letter in reference.AsSpan().TrimEnd("0123456789"))
        {
            number = checked(26 * number + letter - 'A' + 1);
        }

        return number - 1;
    }

    private static int RowNumber(XmlReader row, int previous)
    {
        var number = row.GetAttribute("r") is { } stated ? int.Parse(stated, CultureInfo.InvariantCulture) : previous + 1;
        if (number <= previous || number > MaximumRows)
        {
            throw new InvalidDataException("The rows are out of order.");
        }

        return number;
    }

    private IEnumerable<XElement> Elements(ZipArchiveEntry part)
    {
        Scan(part, recordName: "", _ => { });
        InputLimit.DocumentSize.Check(part.Length, _source);
        return new XmlFile(_source, () => new StreamReader(part.Open())).Root().Descendants();
    }

    private WorksheetAudit Audit(ZipArchiveEntry worksheet)
    {
        var audit = new WorksheetAudit();
        var row = 0;
        var column = -1;
        var cell = new CellXml();
        Scan(worksheet, "row", xml =>
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "col"):
                    NeedsConversion |= xml.GetAttribute("width") is null;
                    break;
                case (XmlNodeType.Element, "row"):
                    row = RowNumber(xml, previous: row);
                    column = -1;
                    if (IsTrue(xml.GetAttribute("hidden")))
                    {
                        audit.HiddenRows.Add(row);
                    }

                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml.GetAttribute("r") is { } reference ? ColumnIndex(reference) : column + 1;
                    InputLimit.Columns.Check(column + 1, _source);
                    cell = new(Type: xml.GetAttribute("t"));
                    break;
                case (XmlNodeType.Element, "f"):
                    cell = cell with { HasFormula = true };
                    break;
                case (XmlNodeType.Element, "v") when cell.HasFormula || cell.Type == "e":
                    cell = cell with { Result = xml.ReadString().Trim() };
                    break;
                case (XmlNodeType.EndElement, "c") when ErrorIn(cell) is { } error:
                    audit.Errors[(row, column)] = error;
                    audit.ColumnCount = Math.Max(audit.ColumnCount, column + 1);
                    break;
            }
        });
        return audit;
    }

    private string? ErrorIn(CellXml cell)
    {
        if (cell is { Type: "e", Result.Length: > 0 })
        {
            return cell.Result;
        }

        if (!cell.HasFormula || cell.Type == "inlineStr")
        {
            return null;
        }

        var isMissing = cell.Result is null || (cell.Result == "" && cell.Type != "str");
        var isPlaceholder = _hasPlaceholderResults && CellText.Number(cell.Result ?? "") == 0;
        return isMissing || isPlaceholder ? CellReader.Uncalculated : null;
    }

    /// <summary>Streams a part, and refuses it as soon as one record, which is a row or a shared string, is too long.</summary>
    private void Scan(ZipArchiveEntry part, string recordName, Action<XmlReader> onNode)
    {
        using var text = new RecordLimitedReader(part.Open(), _source);
        using var xml = XmlReader.Create(text);
        var isInRecord = false;
        while (xml.Read())
        {
            if (!isInRecord)
            {
                text.StartRecord();
            }

            if (xml.LocalName == recordName)
            {
                isInRecord = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
            }

            InputLimit.XmlDepth.Check(xml.Depth, _source);
            onNode(xml);
        }
    }

    /// <summary>What has been read of a cell's XML. The result is read only for a formula or an error.</summary>
    private readonly record struct CellXml(string? Type, bool HasFormula = false, string? Result = null);

    /// <summary>A reader that throws once it has read more than a row may hold since the last record started.</summary>
    private sealed class RecordLimitedReader(Stream stream, string source) : StreamReader(stream)
    {
        private long _recordLength;

        public void StartRecord() => _recordLength = 0;

        public override int Read(char[] buffer, int index, int count)
        {
            var read = base.Read(buffer, index, count);
            _recordLength += read;
            InputLimit.RowLength.Check(_recordLength, source);
            return read;
        }
    }
}
