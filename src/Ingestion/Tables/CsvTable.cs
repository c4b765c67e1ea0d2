using System.Text;
using System.Text.Unicode;
using nietras.SeparatedValues;
using RiskPipeline.Shared;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>Splits a delimited text file into a table. The header's line decides the separator.</summary>
public static class CsvTable
{
    private static readonly char[] Separators = [',', ';', '\t', '|'];

    public static Table Parse(string source, byte[] content)
    {
        var text = Decode(content);
        if (text.Contains('\0'))
        {
            throw new RefusedException($"{source} is not a text file; save it as CSV");
        }

        var firstLine = new string([.. text.TrimStart().TakeWhile(each => each is not ('\r' or '\n'))]);
        var options = Sep.New(Separators.MaxBy(separator => firstLine.Count(separator))).Reader() with
        {
            HasHeader = false,
            DisableColCountCheck = true,
        };
        var rows = new List<TextRow>();
        try
        {
            using var reader = options.FromText(text);
            var line = 0;
            foreach (var row in reader)
            {
                // Without a header, Sep counts the first row as line 2.
                line = line == 0 ? 1 : row.LineNumberFrom;
                var cells = new string[row.ColCount];
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = Unquote(row[i].Span.Trim())
                        ?? throw new RefusedException(
                            $"{source}, line {line}: cell {i + 1} has a quotation mark that is not closed");
                }

                if (!cells.All(string.IsNullOrWhiteSpace))
                {
                    rows.Add(new(line, cells));
                }
            }
        }
        catch (NotSupportedException)
        {
            throw new RefusedException($"{source} has a row that is too long to read; is a quotation mark not closed?");
        }

        return rows is [var header, .. var body]
            ? new(source, header, body)
            : throw new RefusedException($"{source} is empty; expected a header");
    }

    // A stray quotation mark would otherwise swallow the rows after it.
    private static string? Unquote(ReadOnlySpan<char> cell) => cell switch
    {
        _ when cell.Count('"') % 2 != 0 => null,
        ['"', .. var inner, '"'] => inner.ToString().Replace("\"\"", "\""),
        _ => cell.ToString(),
    };

    private static string Decode(byte[] content)
    {
        var fallback = Utf8.IsValid(content) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        using var reader = new StreamReader(new MemoryStream(content), fallback, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }
}
