using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Http;

/// <summary>The response to a request for a close.</summary>
/// <param name="Version">The version of the existing snapshot if it is still up to date, or null if a close has started.</param>
/// <param name="Sequence">The last batch of inputs that the snapshot includes.</param>
public sealed record CloseAnswer(DateOnly Date, int? Version, long Sequence);

/// <summary>The routes that start closes and list their snapshots.</summary>
internal static class CloseRoutes
{
    private const string Snapshots = $"{WebServices.Api}/snapshots";

    private static readonly Column Date = Column.Date("date");

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost($"{WebServices.Api}/closes", async (HttpRequest request, Closer closer) =>
            {
                var fields = await request.Fields(Date);
                var date = fields.Date(Date) ?? throw new RefusedException($"date is missing; expected {Date.Expected}");
                var close = closer.Start(date, request.HttpContext.Actor());
                return TypedResults.Accepted(Snapshots, new CloseAnswer(close.Date, close.Version, close.Sequence));
            })
            .WithSummary("Starts the close of a date, unless its snapshot is still right.").WithFields(Date);
        routes.MapGet(Snapshots, (OutdatedSnapshots outdated) => outdated.Snapshots().ConvertAll(SnapshotEntry.Of))
            .WithSummary("Every version of every sealed snapshot that is not void, oldest first.");
    }
}
