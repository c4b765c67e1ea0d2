using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;
using RiskPipeline.Reporting.Live;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Http;

/// <summary>The server-sent event stream.</summary>
internal static class EventRoute
{
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(10);
    private static readonly byte[] Comment = [.. ":\n\n"u8];

    public static void Map(IEndpointRouteBuilder routes) => routes.MapGet($"{WebServices.Api}/events", Stream)
        .WithSummary("The live results, then their changes and sealed snapshots, as server-sent events.")
        .WithParameters(ResultRoutes.Filters).WithMetadata(new EventStreamRoute())
        .Produces<string>(StatusCodes.Status200OK, MediaTypeNames.Text.EventStream);

    private static async Task Stream(HttpContext context, ChangeFeed feed, IHostApplicationLifetime service)
    {
        var listener = new Listener(ResultRoutes.Filter(context.Request.Parameters(ResultRoutes.Filters)), context.Abort);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, service.ApplicationStopping);
        await using var keepAlive = new Timer(_ => listener.Events.Writer.TryWrite(Comment), null, TimeSpan.Zero, KeepAlive);
        context.Response.ContentType = MediaTypeNames.Text.EventStream;
        context.Response.Headers["X-Accel-Buffering"] = "no";
        feed.Add(listener);
        try
        {
            await foreach (var bytes in listener.Events.Reader.ReadAllAsync(end.Token))
            {
                await context.Response.Body.WriteAsync(bytes, end.Token);
            }
        }
        catch (OperationCanceledException)
        {
            // The client has left or been dropped, or the service is stopping.
        }
        finally
        {
            feed.Remove(listener);
        }
    }
}
