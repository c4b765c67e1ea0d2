using System.IO.Compression;
using System.Security;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>Writes workbooks as a spreadsheet does: shared strings, and dates and percentages as numbers with a format.</summary>
internal sealed class Xlsx(bool countsFrom1904 = false, bool fullCalcOnLoad = false)
{
    private const string Namespace = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string PackageNamespace = "xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\"";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Name, bool IsHidden, string Rows)> _sheets = [];
    private readonly List<string> _strings = [];

    /// <param name="rows">A cell is text, a number, a date, a time, null, or one of this class's records.</param>
    public Xlsx Sheet(string name, IEnumerable<object?[]> rows, bool isHidden = false)
    {
        var xml = rows.Select((cells, row) =>
            $"<row r=\"{row + 1}\">{string.Concat(cells.Select((cell, column) => Write(cell, Reference(row, column))))}</row>");
        _sheets.Add((name, isHidden, string.Concat(xml)));
        return this;
    }

    /// <summary>Returns the XML of each part of the archive, by its path.</summary>
    public Dictionary<string, string> Parts()
    {
        var sheets = _sheets.Select((sheet, i) =>
            $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"s{i}\" "
            + $"state=\"{(sheet.IsHidden ? "hidden" : "visible")}\"/>");
        var links = _sheets.Select((_, i) => (Id: $"s{i}", Type: "worksheet"))
            .Append((Id: "sharedStrings", Type: "sharedStrings"))
            .Append((Id: "styles", Type: "styles"))
            .Select(link => $"<Relationship Id=\"{link.Id}\" Type=\"{Relationships}/{link.Type}\" Target=\"{link.Id}.xml\"/>");
        var strings = _strings.Select(text => $"<si><t>{SecurityElement.Escape(text)}</t></si>");
        return new(_sheets.Select((sheet, i) =>
            KeyValuePair.Create($"xl/s{i}.xml", $"<worksheet {Namespace}><sheetData>{sheet.Rows}</sheetData></worksheet>")))
        {
            ["[Content_Types].xml"] = ContentTypes(),
            ["_rels/.rels"] = $"<Relationships {PackageNamespace}>"
                + $"<Relationship Id=\"w\" Type=\"{Relationships}/officeDocument\" Target=\"xl/workbook.xml\"/></Relationships>",
            ["xl/workbook.xml"] = $"<workbook {Namespace} xmlns:r=\"{Relationships}\">"
                + $"<workbookPr date1904=\"{(countsFrom1904 ? 1 : 0)}\"/><sheets>{string.Concat(sheets)}</sheets>"
                + $"<calcPr fullCalcOnLoad=\"{(fullCalcOnLoad ? 1 : 0)}\"/></workbook>",
            ["xl/_rels/workbook.xml.rels"] = $"<Relationships {PackageNamespace}>{string.Concat(links)}</Relationships>",
            ["xl/sharedStrings.xml"] = $"<sst {Namespace}>{string.Concat(strings)}</sst>",
            ["xl/styles.xml"] = $"<styleSheet {Namespace}><cellXfs>"
                + "<xf numFmtId=\"0\"/><xf numFmtId=\"14\"/><xf numFmtId=\"10\"/><xf numFmtId=\"20\"/></cellXfs></styleSheet>",
        };
    }

    public byte[] Save() => Zip(Parts().Select(part => (part.Key, Reader.Bytes(part.Value))));

    /// <summary>Saves the workbook with one piece of its XML replaced.</summary>
    public byte[] SaveWith(string oldXml, string newXml) =>
        Zip(Parts().Select(part => (part.Key, Reader.Bytes(part.Value.Replace(oldXml, newXml)))));

    /// <summary>Saves the workbook as Strict Open XML, which has other namespaces and writes one date as ISO text.</summary>
    public byte[] SaveStrict(string serialCell, string isoCell) => Zip(Parts().Select(part => (part.Key, Reader.Bytes(part.Value
        .Replace(Namespace, "xmlns=\"http://purl.oclc.org/ooxml/spreadsheetml/main\"")
        .Replace(Relationships, "http://purl.oclc.org/ooxml/officeDocument/relationships")
        .Replace(serialCell, isoCell)))));

    public static byte[] Zip(IEnumerable<(string Path, byte[] Content)> parts)
    {
        var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (path, content) in parts)
            {
                var entry = archive.CreateEntry(path);
                entry.LastWriteTime = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return file.ToArray();
    }

    private static string Reference(int row, int column) =>
        $"{(column < 26 ? "" : $"{(char)('A' + column / 26 - 1)}")}{(char)('A' + column % 26)}{row + 1}";

    private string ContentTypes()
    {
        const string Prefix = "application/vnd.openxmlformats-officedocument.spreadsheetml";
        var parts = _sheets.Select((_, i) => ($"s{i}", "worksheet"))
            .Concat([("workbook", "sheet.main"), ("sharedStrings", "sharedStrings"), ("styles", "styles")])
            .Select(part => $"<Override PartName=\"/xl/{part.Item1}.xml\" ContentType=\"{Prefix}.{part.Item2}+xml\"/>");
        return "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">"
            + "<Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
            + $"{string.Concat(parts)}</Types>";
    }

    private string Write(object? cell, string reference)
    {
        var epoch = countsFrom1904 ? new DateOnly(1904, 1, 1) : new DateOnly(1899, 12, 30);
        if (cell is string text)
        {
            _strings.Add(text);
        }

        return $"<c r=\"{reference}\"" + cell switch
        {
            string => $" t=\"s\"><v>{_strings.Count - 1}</v></c>",
            double number => $"><v>{CellText.Text(number)}</v></c>",
            DateOnly date => $" s=\"1\"><v>{date.DayNumber - epoch.DayNumber}</v></c>",
            Percent percent => $" s=\"2\"><v>{CellText.Text(percent.Fraction)}</v></c>",
            TimeOnly time => $" s=\"3\"><v>{CellText.Text(time.ToTimeSpan().TotalDays)}</v></c>",
            Formula formula => $"><f>1+1</f><v>{formula.Result}</v></c>",
            ErrorValue error => $" t=\"e\"><v>{error.Text}</v></c>",
            _ => "/>",
        };
    }

    public sealed record Percent(double Fraction);

    public sealed record Formula(int? Result);

    public sealed record ErrorValue(string Text);
}
