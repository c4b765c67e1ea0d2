using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Ingestion.Vendors;
using RiskPipeline.Shared;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>A kind of table that is recognised by its header, and how to read it.</summary>
internal sealed record TableFormat(Layout Layout, Func<Table, Submission> Read);

/// <summary>The formats that a sheet may be in. Files, requests and messages are all read here.</summary>
internal sealed class TableFormats(IReadOnlyList<TableFormat> formats)
{
    private static readonly TableFormat NativeQuotes = new(QuoteTable.Layout, QuoteTable.Read);

    private readonly Layout[] _layouts = [.. formats.Select(format => format.Layout)];
    private readonly HashSet<string> _keys = [.. formats.SelectMany(format => format.Layout.ByKey.Keys)];

    public static IReadOnlyList<TableFormat> OfQuotes { get; } = [NativeQuotes, .. MarkitTables.Formats];

    public static TableFormats Quotes { get; } = new(OfQuotes) { Expected = NativeQuotes };

    /// <summary>The format to assume for a text file whose header matches none, so that its errors name the columns.</summary>
    public TableFormat? Expected { get; init; }

    /// <summary>The tables of the book, if they are among the formats. ORE's files are translated into them.</summary>
    public BookTables? Books { get; init; }

    public bool IsColumn(string name) => _keys.Contains(Header.Key(name));

    /// <summary>Reads a sheet in the format that its header shows. Returns null if it is in none of them.</summary>
    public Submission? Read(Sheet sheet, ReadContext context)
    {
        context.Note(sheet.Description);
        var firstRows = sheet.Rows.Take(sheet.IsJson ? 1 : Header.SearchedRows).ToList();
        if (firstRows.Count == 0)
        {
            return sheet.IsJson ? new("", null, [], []) : null;
        }

        var candidates = firstRows.Select((row, index) => Header.Of(index, row, context.Options));
        var match = Header.Find(candidates, _layouts);
        var isCompleteMatch = match is var (matchedHeader, matchedLayout) && matchedLayout.Match(matchedHeader.Keys).Missing == 0
            && (matchedLayout != QuoteTable.Layout || !HistoryHeader.HasTenors(matchedHeader));
        if (!isCompleteMatch && _layouts.Contains(QuoteTable.Layout))
        {
            if (!sheet.IsJson && OreMarket.FirstQuoteLine(firstRows) is { } firstLine)
            {
                return OreMarket.Read(sheet, firstLine, context);
            }

            if (new HistoryHeader(sheet, firstRows, context).Find(resemblesTable: match is not null) is { } historyHeader)
            {
                return WideHistory.Read(sheet, historyHeader, context);
            }
        }

        if (match is var (header, layout))
        {
            return formats.First(format => ReferenceEquals(format.Layout, layout)).Read(new(sheet, header, context));
        }

        return sheet.SheetName is null ? Expected?.Read(new(sheet, candidates.First(), context)) : null;
    }

    /// <summary>Builds the refusal for a sheet that is in none of the formats.</summary>
    public RefusedException Unrecognised(Sheet sheet)
    {
        var tables = _layouts.Where(layout => !layout.IsVendorFormat)
            .Select(layout => $"{layout.Name} ({string.Join(", ", layout.Required.Take(3).Select(column => column.Name))}, …)");
        return new(sheet.Rows.FirstOrDefault() is { Cells: not null } first
            ? $"{sheet.Source}, {sheet.RowLabel} {first.Line}: the header is not that of any table; "
                + $"expected the columns of {string.Join(", or of ", tables)}"
            : $"{sheet.Source} is empty; expected a header");
    }
}
