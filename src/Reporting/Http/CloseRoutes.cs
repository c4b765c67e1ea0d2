using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Http;

/// <summary>The response to a request for a close.</summary>
/// <param name="Version">The version of the existing snapshot if it is still up to date, or null if a close has started.</param>
/// <param name="Sequence">The last batch of inputs that the snapshot includes.</param>
public sealed record CloseAnswer(DateOnly Date, int? Version, long Sequence);

/// <summary>The routes that start and cancel closes, and list their snapshots.</summary>
internal static class CloseRoutes
{
    private const string Snapshots = $"{WebServices.Api}/snapshots";

    private static readonly Column Date = Column.Date("date");
    private static readonly Column Reason = AuditEntry.ReasonColumn;

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost($"{WebServices.Api}/closes", async (HttpRequest request, Closer closer) =>
            {
                var close = closer.Start(DateOf(await request.Fields(Date)), request.HttpContext.Actor());
                return TypedResults.Accepted(Snapshots, new CloseAnswer(close.Date, close.Version, close.Sequence));
            })
            .WithSummary("Starts the close of a date, unless its snapshot is still right.").WithFields(Date);
        routes.MapPost($"{WebServices.Api}/closes/cancel", async (HttpRequest request, Closer closer) =>
            {
                var fields = await request.Fields(Date, Reason);
                var close = closer.Cancel(DateOf(fields), request.HttpContext.Actor(), fields.Text(Reason));
                return new CloseAnswer(close.Date, Version: null, close.Sequence);
            })
            .WithSummary("Stops the close of a date that is under way.").WithFields([Date, Reason], required: 1);
        routes.MapGet(Snapshots, (OutdatedSnapshots outdated) => outdated.Snapshots().ConvertAll(SnapshotEntry.Of))
            .WithSummary("Every version of every sealed snapshot that is not void, oldest first.");
    }

    private static DateOnly DateOf(Cells fields) =>
        fields.Date(Date) ?? throw new RefusedException($"date is missing; expected {Date.Expected}");
}
