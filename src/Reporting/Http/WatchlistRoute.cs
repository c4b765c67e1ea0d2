using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Reporting.Watch;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Http;

/// <summary>The route that reads the watchlist of a snapshot.</summary>
internal static class WatchlistRoute
{
    private static readonly Column Date = SnapshotParameters.Date;
    private static readonly Column Version = SnapshotParameters.Version;
    private static readonly Column All = Column.Flag("all");
    private static readonly Column[] Parameters = [Date, Version, All, TableResponse.Format];

    public static void Map(IEndpointRouteBuilder routes) => routes.MapGet($"{WebServices.Api}/watchlist", Read)
        .WithSummary("The names with signs of distress or opacity in a snapshot, by default the last.").WithParameters(Parameters)
        .Produces<WatchLine[]>(StatusCodes.Status200OK, MediaTypeNames.Application.Json, MediaTypeNames.Text.Csv);

    private static IResult Read(HttpRequest request, SnapshotReader snapshots)
    {
        var query = request.Parameters(Parameters);
        var close = snapshots.Find(SnapshotChoice.On(query.Date(Date), (int?)query.Number(Version)))[0];
        var lines = Watchlist.Of(snapshots.Read(close, Watchlist.Filter)).FindAll(line => line.Listed || query.Flag(All));
        return TableResponse.Of(query, lines, WatchLine.Columns, line => line.Cells());
    }
}
