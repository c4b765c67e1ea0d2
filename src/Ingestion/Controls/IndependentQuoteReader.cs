using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Feeds;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Controls;

/// <summary>Reads the quotes of a price verification as an import would, with the book's aliases, and stores none.</summary>
public sealed class IndependentQuoteReader(SubmissionReader reader, Database database, BookReader books, TimeProvider clock)
    : IIndependentQuoteReader
{
    /// <exception cref="RefusedException">A file cannot be read, or holds anything but usable quotes.</exception>
    public IndependentQuotes Read(IReadOnlyList<InputFile> files, Action<string> warn)
    {
        var submissions = WithNames(reader.Read(files));
        foreach (var warning in submissions.SelectMany(submission => submission.NamedWarnings()))
        {
            warn(warning);
        }

        return new(string.Join(", ", files.Select(file => file.Name)), Quotes(submissions));
    }

    public IndependentQuotes Read(string source, string? contentType, byte[] content, ApiOptions limits) =>
        new(source, Quotes(WithNames([new Payload(source, contentType, content, Key: null).Read(limits, TableFormats.Quotes)])));

    private List<Submission> WithNames(IReadOnlyList<Submission> submissions)
    {
        var book = database.Read(session => books.At(session, Head.Read(session).Sequence));
        return BookNames.None.Of(book, []).Apply(submissions);
    }

    private List<Quote> Quotes(List<Submission> submissions)
    {
        var checks = new QuoteChecks(clock.GetUtcNow().UtcDateTime);
        RefusedException.ThrowIfAny(
        [
            .. from submission in submissions
               where submission.Rows.Count > 0
               select $"{submission.Name} holds overrides or rows of the book, but a verification takes only quotes",
            .. from submission in submissions
               from row in submission.Quotes
               let problem = row.Value.IsObservation ? checks.RejectionReason(row.Value) : "a verification takes only values"
               where problem is not null
               select $"{submission.Name}, line {row.Line}: {problem}",
        ]);
        return [.. submissions.SelectMany(submission => submission.Quotes, (_, row) => row.Value)];
    }
}
