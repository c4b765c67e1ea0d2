using System.Net.Mime;
using Microsoft.Net.Http.Headers;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>The body of a request or of a message.</summary>
/// <param name="Key">The sender's idempotency key, which makes sending the body again harmless.</param>
internal sealed record Payload(string Name, string? ContentType, byte[] Content, string? Key)
{
    public ReadOptions Options { get; init; } = ReadOptions.None;

    /// <param name="formats">The formats that the body may be in.</param>
    public Submission Read(ApiOptions limits, TableFormats formats)
    {
        if (Content.Length > limits.MaxBodyBytes)
        {
            throw ApiOptions.LimitExceeded(nameof(limits.MaxBodyBytes), limits.MaxBodyBytes, "bytes in a body");
        }

        var mediaType = MediaTypeHeaderValue.TryParse(ContentType, out var type) ? type.MediaType.Value : null;
        var sheet = mediaType?.ToLowerInvariant() switch
        {
            MediaTypeNames.Application.Json => JsonSheet.Read(Name, Content, limits),
            MediaTypeNames.Text.Csv => DelimitedText.Read(FileContent.OfText(Name, Content, Options), formats.IsColumn),
            _ => throw new RefusedException("the content type must be application/json or text/csv", Refusal.WrongFormat),
        };
        if (Content.Length > limits.MaxRows && sheet.Rows.Skip(1).Skip(limits.MaxRows).Any())
        {
            throw ApiOptions.LimitExceeded(nameof(limits.MaxRows), limits.MaxRows, "rows in a body");
        }

        var context = new ReadContext(Name, Options, sheet.RowLabel) { MaxQuotes = limits.MaxRows };
        var submission = formats.Read(sheet, context) ?? throw formats.Unrecognised(sheet);
        RefusedException.ThrowIfAny(context.Problems);
        var optionUse = new OptionUse();
        optionUse.Add(context, submission);

        // A sender may poll with the same parameters when it has nothing to send.
        RefusedException.ThrowIfAny(submission.Quotes.Count == 0 ? [] : [.. optionUse.Problems(Options)]);
        return context.Finish(submission, string.IsNullOrEmpty(Key) ? null : Submission.DigestOf(Content, Key));
    }
}
