using RiskPipeline.Ingestion.Files;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>Reads quotes with a row for each date, and a column for each name, tenor or kind.</summary>
internal static class WideHistory
{
    public static Submission Read(Sheet sheet, Header header, ReadContext context)
    {
        var published = new PublishedHeadings(header, context);
        var table = new Table(sheet, header, context) { HasGaps = true, MonthFirstPublisher = published.MonthFirstPublisher };
        var columns = new HistoryColumns(table, published);
        if (sheet.SheetName is not null)
        {
            HistoryDates.RefuseSwappedBySpreadsheet(table);
        }

        var quotes = context.Problems.Count == 0 ? Quotes(table, columns, published) : [];
        var submission = Submission.Of("a history", quotes, context);
        if (columns.DailyHeading is { } heading)
        {
            HistoryDates.RefusePeriodStarts(submission.Quotes.Select(row => row.Value.Date), heading, table);
        }

        if (published.HasParYields && submission.Quotes.Any(row => row.Value.Kind == QuoteKind.ZeroRate))
        {
            context.Warn("the Treasury's yields are semi-annual par yields, and are taken as continuous zero rates unchanged");
        }

        if (published.HasOnlyAdjustedCloses && submission.Quotes.Any(row => row.Value.Kind == QuoteKind.SharePrice))
        {
            context.Warn("closes before a dividend may be adjusted for it, and so below the prices that were traded; "
                + "yfinance gives both Close and Adj Close with auto_adjust=False");
        }

        return submission;
    }

    private static IEnumerable<Numbered<Quote>> Quotes(Table table, HistoryColumns columns, PublishedHeadings published)
    {
        var context = table.Context;
        var keys = new HashSet<QuoteKey>();
        List<Quote> QuotesIn(Cells row) => [.. columns.Split(row).Select(cells => QuoteTable.Read(cells, keys))];

        var rows = table.Read(columns.All, columns.Scales, row => (QuotesIn(row), columns.HasShareSplit(row)));
        var count = 0;
        foreach (var (line, (quotes, hasShareSplit)) in rows)
        {
            count += quotes.Count;
            if (count > context.MaxQuotes)
            {
                throw ApiOptions.LimitExceeded(nameof(ApiOptions.MaxRows), context.MaxQuotes, "quotes in a history");
            }

            if (hasShareSplit)
            {
                context.CountInWarning("share splits", line, "for which stored prices and strikes are not adjusted");
            }

            // The averages and the index of SOFR have rows of their own, which leave the rate blank.
            if (quotes.Count == 0 && published.IsNewYorkFed)
            {
                context.Skip(line, "without a rate");
            }

            foreach (var quote in quotes)
            {
                // Histories fill the days after a firm's end with zeros.
                if (quote.Value == 0 && (quote.Kind.RangeError(0) is not null || quote.Kind == QuoteKind.BookEquity))
                {
                    context.CountInWarning("zeros taken as no quote", line, $"of {quote.Key.Name}");
                }
                else
                {
                    yield return new(line, quote);
                }
            }
        }
    }
}
