using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>The answer to a post, once it is stored for good.</summary>
public sealed record Acknowledgement(
    long Sequence, int Accepted, IReadOnlyList<Objection> Rejected, IReadOnlyList<Objection> Flagged,
    IReadOnlyList<string> Warnings);

/// <summary>The routes that store inputs.</summary>
internal static class InputRoutes
{
    public const string KeyHeader = "Idempotency-Key";
    public const string Quotes = $"{WebServices.Api}/quotes";

    private static readonly Column Date = Column.Date("date");

    public static string Of(BookTable table) => $"{WebServices.Api}/{table.Name.Replace(' ', '-')}";

    public static void Map(IEndpointRouteBuilder routes)
    {
        MapTable(routes, Quotes, SubmissionReader.ReadQuotes, QuoteTable.Required, QuoteTable.Optional);
        var reader = routes.ServiceProvider.GetRequiredService<SubmissionReader>();
        foreach (var book in BookTable.All)
        {
            var optional = reader.OptionalColumns(book);
            MapTable(routes, Of(book), (table, digest) => reader.Read(table, book, digest), book.Required, optional);
        }

        routes.MapPut($"{WebServices.Api}/business-date", async (HttpRequest request, Intake intake) =>
            {
                var sequence = intake.PinBusinessDate((await request.Fields(Date)).Date(Date));
                return TypedResults.Accepted((string?)null, new Acknowledgement(sequence, Accepted: 1, [], [], []));
            })
            .WithSummary("Sets the date of the live results. With a null date it follows the quotes again.").WithFields(Date);
    }

    private static void MapTable(
        IEndpointRouteBuilder routes, string path, Func<Table, string?, Submission> read, Column[] required,
        IEnumerable<Column> optional)
    {
        var row = RequestInput.RowSchema(required, [.. required, .. optional]);
        var rows = new OpenApiSchema { Type = JsonSchemaType.Array, Items = row };
        routes.MapPost(path, async (HttpRequest request, ApiOptions limits, GroupCommit intake) =>
            {
                var (content, key) = (await request.Content(), request.Headers[KeyHeader]);
                var payload = new Payload($"POST {path}", request.ContentType, content, key);
                return TypedResults.Accepted((string?)null, await Store(() => intake.Submit(payload.Read(limits, read))));
            })
            .WithSummary("Stores all rows, or none if one cannot be read.")
            .WithBody(new() { [MediaTypeNames.Application.Json] = new() { Schema = rows }, [MediaTypeNames.Text.Csv] = new() })
            .Describe(operation => operation.Parameters =
            [
                new OpenApiParameter
                {
                    Name = KeyHeader,
                    In = ParameterLocation.Header,
                    Description = "The same key and body again store nothing, and get the first answer.",
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                },
            ]);
    }

    private static async Task<Acknowledgement> Store(Func<Task<Receipt>> submit)
    {
        try
        {
            var receipt = await submit();
            return new(receipt.Sequence, receipt.Accepted, receipt.Rejected, receipt.Flagged, receipt.Warnings);
        }
        catch (RefusedException)
        {
            Telemetry.Refused.Add(1);
            throw;
        }
    }
}
