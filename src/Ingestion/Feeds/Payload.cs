using System.Net.Mime;
using Microsoft.Net.Http.Headers;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>The body of a request or of a message.</summary>
/// <param name="Key">The sender's name for it, which makes sending it again harmless.</param>
internal sealed record Payload(string Name, string? ContentType, byte[] Content, string? Key)
{
    /// <param name="read">Is given the table and the digest.</param>
    public Submission Read(ApiOptions limits, Func<Table, string?, Submission> read)
    {
        if (Content.Length > limits.MaxBodyBytes)
        {
            throw ApiOptions.Past(nameof(limits.MaxBodyBytes), limits.MaxBodyBytes, "bytes in a body");
        }

        var mediaType = MediaTypeHeaderValue.TryParse(ContentType, out var type) ? type.MediaType.Value : null;
        var table = mediaType?.ToLowerInvariant() switch
        {
            MediaTypeNames.Application.Json => JsonTable.Parse(Name, Content, limits),
            MediaTypeNames.Text.Csv => CsvTable.Parse(Name, Content),
            _ => throw new RefusedException("the content type must be application/json or text/csv", Refusal.WrongFormat),
        };
        if (table.Rows.Count > limits.MaxRows)
        {
            throw ApiOptions.Past(nameof(limits.MaxRows), limits.MaxRows, "rows in a body");
        }

        var digest = string.IsNullOrEmpty(Key) ? null : Submission.DigestOf(Content, Key);
        return table is { Rows: [], Names: [] } ? new(Name, digest, [], []) : read(table, digest);
    }
}
