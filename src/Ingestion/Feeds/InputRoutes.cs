using System.Net.Mime;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using RiskPipeline.Ingestion.Controls;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Ingestion.TradeFeed;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>The response to a post, which is sent once the post is durably stored.</summary>
public sealed record Acknowledgement(
    long Sequence, int Accepted, IReadOnlyList<Objection> Rejected, IReadOnlyList<Objection> Flagged,
    IReadOnlyList<string> Warnings)
{
    /// <summary>The numbers of the requests for the rows that wait for a second person, if there are any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<long>? Requests { get; init; }

    /// <summary>The ids of the running trades that the post lacks, if it is the whole population.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? MissingTrades { get; init; }
}

/// <summary>The routes that store inputs.</summary>
internal static class InputRoutes
{
    public const string KeyHeader = "Idempotency-Key";
    public const string Quotes = $"{WebServices.Api}/quotes";

    private static readonly Column Date = Column.Date("date");
    private static readonly Column[] Dialect = [ReadOptions.DateOrder, ReadOptions.DecimalSeparator, ReadOptions.Encoding];
    private static readonly Column[] Population = [TradePopulation.DateColumn, TradePopulation.EndMissingColumn];

    /// <summary>The path of the route that stores a table of the book.</summary>
    public static string Of(BookTable table) =>
        table == QuoteOverride.QuoteOverrides ? Quotes : $"{WebServices.Api}/{table.Name.Replace(' ', '-')}";

    public static void Map(IEndpointRouteBuilder routes)
    {
        MapTable(routes, Quotes, QuoteTable.Layout, TableFormats.Quotes, [.. Dialect, .. ReadOptions.QuoteTerms])
            .AllowRoles(InputRoles.OfQuotesTable);
        var books = routes.ServiceProvider.GetRequiredService<SubmissionReader>().Books;
        foreach (var book in BookTable.All)
        {
            var format = books.FormatOf(book);
            Column[] parameters = book == Trade.Trades ? [.. Dialect, .. Population] : Dialect;
            MapTable(routes, Of(book), format.Layout, new([format]) { Expected = format }, parameters)
                .AllowRoles(InputRoles.Of(book));
        }

        routes.MapPut($"{WebServices.Api}/business-date", async (HttpRequest request, Intake intake) =>
            {
                var sequence = intake.PinBusinessDate((await request.Fields(Date)).Date(Date), request.HttpContext.Actor());
                return TypedResults.Accepted((string?)null, new Acknowledgement(sequence, Accepted: 1, [], [], []));
            })
            .WithSummary("Sets the date of the live results. With a null date it follows the quotes again.").WithFields(Date);
    }

    private static RouteHandlerBuilder MapTable(
        IEndpointRouteBuilder routes, string path, Layout layout, TableFormats formats, Column[] parameters)
    {
        var row = RequestInput.RowSchema(layout.Required, layout.ByKey.Values);
        var rows = new OpenApiSchema { Type = JsonSchemaType.Array, Items = row };
        return routes.MapPost(path, async (HttpRequest request, ApiOptions limits, GroupCommit intake) =>
            {
                var content = await request.Content();
                var query = request.Parameters(parameters);
                var payload = new Payload($"POST {path}", request.ContentType, content, request.Headers[KeyHeader])
                {
                    Options = new(query.Without(Population.Select(column => column.Name)))
                    {
                        Syntax = (option, value) => $"?{option}={value}",
                    },
                };
                var acknowledgement = await Acknowledge(
                    intake, () => Declared(payload.Read(limits, formats), query) with { Actor = request.HttpContext.Actor() });
                return TypedResults.Accepted((string?)null, acknowledgement);
            })
            .WithSummary("Stores all rows, or none if one cannot be read.")
            .WithBody(new() { [MediaTypeNames.Application.Json] = new() { Schema = rows }, [MediaTypeNames.Text.Csv] = new() })
            .WithParameters(parameters)
            .Describe(operation => operation.Parameters =
            [
                .. operation.Parameters ?? [],
                new OpenApiParameter
                {
                    Name = KeyHeader,
                    In = ParameterLocation.Header,
                    Description = "The same key and body again store nothing, and get the first answer.",
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                },
            ]);
    }

    private static Submission Declared(Submission submission, Cells query)
    {
        var endsMissing = query.Flag(TradePopulation.EndMissingColumn);
        if (query.Date(TradePopulation.DateColumn) is { } date)
        {
            return new TradePopulation(date, endsMissing).Declare([submission])[0];
        }

        return endsMissing ? throw new RefusedException("end_missing needs population=DATE") : submission;
    }

    private static async Task<Acknowledgement> Acknowledge(GroupCommit intake, Func<Submission> read)
    {
        try
        {
            var submission = read();
            var receipt = await intake.Submit(submission);
            return new(receipt.Sequence, receipt.Accepted, receipt.Rejected, receipt.Flagged, receipt.Warnings)
            {
                Requests = receipt.Requests.Count == 0 ? null : receipt.Requests,
                MissingTrades = submission.Population is null ? null : receipt.MissingTrades,
            };
        }
        catch (RefusedException)
        {
            Telemetry.Refused.Add(1);
            throw;
        }
    }
}
