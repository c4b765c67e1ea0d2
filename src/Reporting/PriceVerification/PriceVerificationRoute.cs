using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;
using RiskPipeline.Reporting.Http;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.PriceVerification;

/// <summary>The route that verifies a snapshot's prices.</summary>
internal static class PriceVerificationRoute
{
    private static readonly Column Source = Column.Text("source");
    private static readonly Column[] Parameters =
        [SnapshotParameters.Date, SnapshotParameters.Version, Source, AnswerResponse.Format];

    public static void Map(IEndpointRouteBuilder routes) => routes.MapPost($"{WebServices.Api}/verify-prices", Verify)
        .WithSummary("Values a snapshot on the quotes in the body, or on those of a stored source, and records the differences.")
        .WithParameters(Parameters)
        .Describe(operation => operation.RequestBody = new OpenApiRequestBody
        {
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [MediaTypeNames.Application.Json] = new(),
                [MediaTypeNames.Text.Csv] = new(),
            },
        });

    private static async Task<IResult> Verify(
        HttpContext context, PriceVerifier verifier, IIndependentQuoteReader reader, ApiOptions limits, AnalysisQueue queue)
    {
        var query = context.Request.Parameters(Parameters);
        var body = await context.Request.Content();
        var request = new VerificationRequest(
            query.Date(SnapshotParameters.Date),
            (int?)query.Number(SnapshotParameters.Version),
            body is [] ? null : reader.Read($"POST {context.Request.Path}", context.Request.ContentType, body, limits),
            query.Text(Source));
        return AnswerResponse.Of(
            query, await queue.Run(threads => verifier.Verify(request, context.Actor(), threads), context.RequestAborted));
    }
}
