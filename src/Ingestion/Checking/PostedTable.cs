using RiskPipeline.Ingestion.Feeds;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Checking;

/// <summary>One table in the body of a request, read as a post would read it.</summary>
public sealed record PostedTable(Submission Submission)
{
    /// <summary>The path of the route that would store it.</summary>
    public string Route => Submission.Rows is [var first, ..] ? InputRoutes.Of(first.Value.Table) : InputRoutes.Quotes;

    /// <exception cref="Shared.RefusedException">It cannot be read.</exception>
    public static PostedTable Read(
        string name, string? contentType, byte[] content, ReadOptions options, SubmissionReader reader, ApiOptions limits) =>
        new(new Payload(name, contentType, content, Key: null) { Options = options }.Read(limits, reader.Formats));
}
