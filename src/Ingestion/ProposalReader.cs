using System.Text;
using System.Text.Json;
using RiskPipeline.Ingestion.Feeds;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion;

/// <summary>Reads the rows of a what-if or a stress as an import would, without storing them.</summary>
public sealed class ProposalReader(SubmissionReader reader) : IProposalReader
{
    public IReadOnlyList<BookRow> Read(IEnumerable<InputFile> files, Action<string>? warn = null)
    {
        var submissions = reader.Read(files);
        foreach (var warning in submissions.SelectMany(submission => submission.NamedWarnings()))
        {
            warn?.Invoke(warning);
        }

        return [.. submissions.SelectMany(Rows)];
    }

    /// <summary>Reads one table, as CSV or JSON, or a JSON object with an array for each of several tables.</summary>
    public IReadOnlyList<BookRow> Read(string source, string? contentType, byte[] content, ApiOptions limits) =>
    [
        .. from table in Tables(new(source, contentType, content, Key: null))
           from row in Rows(table.Read(limits, reader.Formats))
           select row,
    ];

    private static IEnumerable<BookRow> Rows(Submission submission)
    {
        if (submission.Quotes.Count > 0 || submission.Rows.Any(row => row.Value is QuoteOverride))
        {
            throw new RefusedException($"{submission.Name} holds quotes, but a what-if or a stress takes the stored market");
        }

        if (submission.Rows is [{ Value.Table: { DatedBy: not null } table }, ..])
        {
            throw new RefusedException($"{submission.Name} holds {table.Name}, which a what-if or a stress cannot take");
        }

        return submission.Rows.Select(row => row.Value);
    }

    /// <summary>Splits a JSON object of arrays into its tables. Any other body is one table.</summary>
    private static List<Payload> Tables(Payload body)
    {
        try
        {
            var root = JsonElement.Parse(body.Content);
            Payload Part(JsonProperty table) =>
                body with { Name = $"{body.Name}, {table.Name}", Content = Encoding.UTF8.GetBytes(table.Value.GetRawText()) };
            var hasSeveralTables = root.ValueKind == JsonValueKind.Object
                && root.EnumerateObject().All(field => field.Value.ValueKind == JsonValueKind.Array);
            return hasSeveralTables ? [.. root.EnumerateObject().Select(Part)] : [body];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // It is CSV, or the table's own reader will say what is wrong.
            return [body];
        }
    }
}
