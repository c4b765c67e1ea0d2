using RiskPipeline.Ingestion.Spooling;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>Recognises a file that has grown, so that its first rows do not undo later corrections.</summary>
internal static class GrownFile
{
    /// <summary>Reads a file's submissions, without the rows of its earlier version if it has only grown since.</summary>
    /// <param name="earlierPath">The last file of the same name that was stored, or null if there is none.</param>
    public static IReadOnlyList<Submission> NewRows(SubmissionReader reader, InputFile file, byte[] content, string? earlierPath)
    {
        var current = reader.Read([file]);
        if (earlierPath is null || new FileInfo(earlierPath).Length >= content.Length)
        {
            return current;
        }

        var earlierContent = File.ReadAllBytes(earlierPath);
        IReadOnlyList<Submission> earlier;
        try
        {
            earlier = reader.Read([new(file.Name, earlierContent) { Options = file.Options }]);
        }
        catch (RefusedException)
        {
            // Someone has edited it since, so it no longer shows what was stored.
            return current;
        }

        // Appended text may complete the last row. A workbook or a JSON array is written anew, and only its rows can tell.
        var sheets = current
            .Zip(earlier, (sheet, before) => (Current: sheet, EarlierCount: Count(before), Common: CommonCounts(sheet, before)))
            .ToList();
        var hasGrown = content.AsSpan().StartsWith(earlierContent)
            || (sheets.TrueForAll(sheet => sheet.Common.Quotes + sheet.Common.Rows == sheet.EarlierCount)
                && current.Sum(Count) > earlier.Sum(Count));
        if (!hasGrown || current.Count != earlier.Count)
        {
            return current;
        }

        return sheets.ConvertAll(sheet => sheet.Current with
        {
            Quotes = new QuoteSpool().Append(sheet.Current.Quotes.Skip(sheet.Common.Quotes)),
            Rows = [.. sheet.Current.Rows.Skip(sheet.Common.Rows)],
        });
    }

    private static int Count(Submission submission) => submission.Quotes.Count + submission.Rows.Count;

    // A table of quotes has rows of the book too, if it holds overrides.
    private static (int Quotes, int Rows) CommonCounts(Submission current, Submission earlier) => (
        CommonPrefixLength(current.Quotes, earlier.Quotes, quote => quote with { FlagReason = null }),
        CommonPrefixLength(current.Rows, earlier.Rows, row => row));

    private static int CommonPrefixLength<T>(
        IEnumerable<Numbered<T>> current, IEnumerable<Numbered<T>> earlier, Func<T, object> content) =>
        current.Zip(earlier).TakeWhile(pair => content(pair.First.Value).Equals(content(pair.Second.Value))).Count();
}
