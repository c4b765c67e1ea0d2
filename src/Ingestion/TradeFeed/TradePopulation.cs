using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.TradeFeed;

/// <summary>The declaration that the trades of an import are all that there are on a date.</summary>
/// <param name="EndsMissing">Whether the running trades that it lacks are terminated on that date, or only named.</param>
public sealed record TradePopulation(DateOnly Date, bool EndsMissing)
{
    public static Column DateColumn { get; } = Column.Date("population");

    public static Column EndMissingColumn { get; } = Column.Flag("end_missing");

    /// <summary>Marks the submissions that hold trades as the whole population.</summary>
    /// <exception cref="RefusedException">None holds a trade, as when an extract has failed.</exception>
    public IReadOnlyList<Submission> Declare(IReadOnlyList<Submission> submissions)
    {
        static bool HasTrades(Submission submission) => submission.Rows.Any(row => row.Value is Trade);

        if (!submissions.Any(HasTrades))
        {
            throw new RefusedException("there are no trades, so this cannot be the whole population");
        }

        return [.. submissions.Select(submission => HasTrades(submission) ? Declare(submission) : submission)];
    }

    // The same file may find other trades missing each time, so only a sender's retry counts as a repeat.
    private Submission Declare(Submission submission) => submission with
    {
        Population = this,
        Digest = submission is { File: null, Digest: { } digest }
            ? Submission.DigestOf([], $"{digest} {Date.DayNumber} {EndsMissing}")
            : null,
    };
}
