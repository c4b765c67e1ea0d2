using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion;

/// <summary>A file or a request that has been understood and can be stored.</summary>
/// <param name="Digest">Recognises it if it comes again; null if it should be stored every time.</param>
public sealed record Submission(
    string Name, string? Digest, IReadOnlyList<Numbered<Quote>> Quotes, IReadOnlyList<Numbered<BookRow>> Rows)
{
    /// <summary>The weekdays for which there is a usable quote or a withdrawal, in order.</summary>
    public static List<DateOnly> QuotedWeekdays(IEnumerable<Submission> submissions, TimeProvider clock)
    {
        var checks = new QuoteChecks(clock.GetUtcNow().UtcDateTime);
        return
        [
            .. submissions.SelectMany(submission => submission.Quotes).Where(row => checks.Objection(row.Value) is null)
                .Select(row => row.Value.Date).Distinct().Where(BusinessCalendar.WeekendsOnly.IsBusinessDay).Order(),
        ];
    }
}

/// <summary>What became of a submission.</summary>
/// <param name="Accepted">The rows that will be used.</param>
/// <param name="Rejected">The quotes that are stored but will not be used.</param>
public sealed record Receipt(
    string Name, long Sequence, int Accepted, IReadOnlyList<Rejection> Rejected, IReadOnlyList<string> Warnings)
{
    /// <summary>It had been stored before, and this is the receipt of that time.</summary>
    public bool IsRepeat { get; init; }
}

public sealed record Rejection(int Row, string Reason);
