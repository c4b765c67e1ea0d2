using RiskPipeline.Ingestion.Controls;
using RiskPipeline.Ingestion.Spooling;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>One submission of a batch while it is being stored, with the findings for its receipt.</summary>
/// <param name="isResend">Whether it is a file that has been stored before.</param>
internal sealed class BatchSource(Submission submission, bool isResend)
{
    private readonly OrderedDictionary<string, (int Count, int Line, string Detail)> _countedWarnings = [];

    public long Id { get; set; }

    public Submission Submission => submission;

    public bool IsResend => isResend;

    /// <summary>The quotes to store. Of a resent file, these are only those that would change something.</summary>
    public IReadOnlyCollection<Numbered<Quote>> Quotes { get; set; } = submission.Quotes;

    /// <summary>The rows of the book to store as they are.</summary>
    public IReadOnlyList<Numbered<BookRow>> Rows { get; set; } = submission.Rows;

    /// <summary>The rows that wait for a second person, and are not stored yet.</summary>
    public List<HeldRow> Held { get; } = [];

    /// <summary>The numbers of the requests that the held rows have.</summary>
    public List<long> Requests { get; } = [];

    public List<string> MissingTrades { get; } = [];

    public List<Objection> Rejected { get; } = [];

    public List<Objection> Flagged { get; } = [];

    public List<string> Warnings { get; } = [.. submission.Warnings];

    /// <summary>The first date on which it can change a figure, or null if it changes nothing.</summary>
    public DateOnly? EarliestAffectedDate { get; private set; }

    /// <param name="isKept">The test of a quote and its index. It runs again whenever the quotes are enumerated.</param>
    public void KeepQuotes(Func<Numbered<Quote>, int, bool> isKept)
    {
        var kept = Quotes.Where(isKept);
        var count = kept.Count();
        Quotes = count == 0 ? [] : new LazyCollection<Numbered<Quote>>(kept, count);
    }

    public void NoteAffectedDate(DateOnly date) =>
        EarliestAffectedDate = EarliestAffectedDate < date ? EarliestAffectedDate : date;

    /// <summary>Counts a quote in the one warning with this heading, which describes only the first of them.</summary>
    public void CountInWarning(string heading, int line, string detail)
    {
        var first = _countedWarnings.GetValueOrDefault(heading, (Count: 0, Line: line, Detail: detail));
        _countedWarnings[heading] = line < first.Line
            ? (first.Count + 1, line, detail)
            : first with { Count = first.Count + 1 };
    }

    public Receipt Receipt(long sequence)
    {
        var heldBookRows = Held.Count(held => held.Table != HeldRow.Quotes);
        var accepted = Quotes.Count + submission.Rows.Count - heldBookRows - Rejected.Count;
        var rejectedLines = Rejected.Select(quote => quote.Row).ToHashSet();
        var counted = _countedWarnings.Select(warning => FormattableString.Invariant(
            $"{warning.Key}: {warning.Value.Count:N0} (first on line {warning.Value.Line}: {warning.Value.Detail})"));
        return new(submission.Name, sequence, accepted, [.. Rejected.OrderBy(quote => quote.Row)], [.. Warnings, .. counted])
        {
            Flagged = [.. Flagged.Where(quote => !rejectedLines.Contains(quote.Row)).OrderBy(quote => quote.Row)],
            Requests = Requests,
            MissingTrades = MissingTrades,
        };
    }
}
