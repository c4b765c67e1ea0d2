using System.Text.RegularExpressions;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Ingestion.Vendors;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Keys;

/// <summary>Reads the Open Source Risk Engine's market data and fixings: lines of a date, a key and a decimal.</summary>
internal static partial class OreMarket
{
    private static readonly Column Key = Column.Text("key");
    private static readonly Column Value = Column.Number("value") with { Unit = NumberUnit.Fraction };
    private static readonly Layout Layout = new("ORE's market data or fixings", [QuoteTable.Date, Key, Value], []);

    /// <summary>Returns the line of the first quote, or null if the rows are not in ORE's format.</summary>
    public static int? FirstQuoteLine(IReadOnlyList<TextRow> firstRows)
    {
        foreach (var (index, row) in firstRows.Select(Split).Where(row => !IsComment(row)).Index())
        {
            // A fixing's key looks like any name, so it counts only in the first row, where our own tables have a header.
            if (row.Cells is [var date, var key, var value]
                && DateText.Read(date, Sheet.DefaultDateEpoch).IsValid
                && NumberText.Read(value).Value.IsValid
                && (MarketKey().IsMatch(key) || (index == 0 && char.IsAsciiLetter(key[0]))))
            {
                return row.Line;
            }
        }

        return null;
    }

    /// <summary>Reads a file that no master file names.</summary>
    public static Submission Read(Sheet sheet, int firstLine, ReadContext context)
    {
        var lines = Lines(sheet, firstLine, context);
        var keys = new OreKeys(lines.Select(line => line.Key), context);
        var quotes = new VendorQuotes(context);
        foreach (var line in lines)
        {
            var translation = keys.Translate(line);
            if (translation.Key is not null && translation.QuoteOf(line) is var quote && double.IsFinite(quote.Value))
            {
                quotes.Add(line.Number, quote);
            }
            else
            {
                context.Skip(line.Number, translation.Unused ?? "whose value is out of range");
            }
        }

        if (quotes.All.Count == 0 && !lines.Exists(line => MarketKey().IsMatch(line.Key) || line.Key.Contains('-')))
        {
            context.Refuse(
                firstLine, "there is no header; expected the columns of a table, such as date, kind, name, tenor, value");
        }

        return Submission.Of(Layout.Name, quotes.All, context) with { QuotesIndicesAsNames = true };
    }

    /// <summary>Reads the lines from one on. A line that cannot be read is counted in a warning.</summary>
    public static List<OreLine> Lines(Sheet sheet, int firstLine, ReadContext context)
    {
        var header = new TextRow(0, [.. Layout.Required.Select(column => column.Name)]);
        var lines = sheet.Rows.Select(Split).Where(row => !IsComment(row));
        foreach (var title in lines.TakeWhile(row => row.Line < firstLine))
        {
            context.Skip(title.Line, "above the first quote");
        }

        // Its numbers have a decimal point whatever separates them.
        var rows = sheet with
        {
            Rows = lines.Where(row => row.Line >= firstLine).Prepend(header),
            Separator = sheet.Separator is null or ';' ? sheet.Separator : ',',
        };
        var table = new Table(rows, Header.Of(0, header, ReadOptions.None), context) { IsDayFirst = true, SkipsBadRows = true };
        var data = table.Read(
            Layout,
            cells => new OreLine(0, cells.RequiredDate(QuoteTable.Date), cells.RequiredText(Key), cells.RequiredNumber(Value)));
        return [.. data.Select(row => row.Value with { Number = row.Line })];
    }

    private static bool IsComment(TextRow row) => row.Cells is [] or [['#', ..], ..];

    /// <summary>Returns a row's non-blank cells, and splits them at white space unless there are already three.</summary>
    private static TextRow Split(TextRow row)
    {
        var cells = Array.FindAll(row.Cells, cell => cell != "");
        if (cells.Length == Layout.Required.Count)
        {
            return row with { Cells = cells, IsNumber = row.IsNumber?.Where((_, index) => row.Cells[index] != "").ToArray() };
        }

        string[] words = [.. cells.SelectMany(cell => cell.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))];
        return row with { Cells = words, IsNumber = null };
    }

    [GeneratedRegex("^[A-Z_]+/[A-Z_]+/")]
    private static partial Regex MarketKey();
}
