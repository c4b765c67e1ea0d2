using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RiskPipeline.Reporting.Http;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Controls;

/// <summary>The routes that sign off, reopen and void snapshots.</summary>
internal static class SignOffRoutes
{
    private const string CommentsExpected = "an object with a comment for each id";

    private static readonly Column Date = SnapshotParameters.Date;
    private static readonly Column Version = SnapshotParameters.Version;
    private static readonly Column Reason = AuditEntry.ReasonColumn;
    private static readonly Column Comments = new("comments", CommentsExpected, text => text);
    private static readonly Column AllowOutdated = Column.Flag("allow_outdated");
    private static readonly Column[] SignOffFields = [Date, Version, Reason, Comments, AllowOutdated];

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet($"{WebServices.Api}/sign-off/doubts", Doubts).WithParameters(Date, Version)
            .WithSummary("The subjects of a date's snapshot that a sign-off must comment on.");
        routes.MapPost($"{WebServices.Api}/sign-off", SignOff).WithFields(SignOffFields, required: 1)
            .WithSummary("Makes a date's newest snapshot the official one, and locks the date.");
        routes.MapPost($"{WebServices.Api}/reopen", Reopen).WithFields(Date, Reason)
            .WithSummary("Unlocks a date that is signed off.");
        routes.MapPost($"{WebServices.Api}/void", Void).WithFields(Date, Version, Reason)
            .WithSummary("Takes a snapshot that was made by mistake out of every report. It stays on record.");
    }

    private static List<DoubtfulSubject> Doubts(HttpRequest request, SignOffs signOffs)
    {
        var query = request.Parameters(Date, Version);
        return signOffs.Doubts(DateOf(query), (int?)query.Number(Version));
    }

    private static async Task<SnapshotEntry> SignOff(HttpContext context, SignOffs signOffs)
    {
        var fields = await context.Request.Fields(SignOffFields);
        var request = new SignOffRequest(DateOf(fields), (int?)fields.Number(Version), fields.Text(Reason), CommentsOf(fields))
        {
            AllowsOutdated = fields.Flag(AllowOutdated),
        };
        return SnapshotEntry.Of(signOffs.SignOff(request, context.Actor()));
    }

    private static async Task<SnapshotEntry> Reopen(HttpContext context, SignOffs signOffs)
    {
        var fields = await context.Request.Fields(Date, Reason);
        return SnapshotEntry.Of(signOffs.Reopen(DateOf(fields), context.Actor(), fields.RequiredParameter(Reason)));
    }

    private static async Task<SnapshotEntry> Void(HttpContext context, SignOffs signOffs)
    {
        var fields = await context.Request.Fields(Date, Version, Reason);
        var version = (int)CellText.Number(fields.RequiredParameter(Version))!;
        return SnapshotEntry.Of(signOffs.Void(DateOf(fields), version, context.Actor(), fields.RequiredParameter(Reason)));
    }

    private static DateOnly DateOf(Cells fields) => CellText.Date(fields.RequiredParameter(Date))!.Value;

    private static List<SignOffComment> CommentsOf(Cells fields)
    {
        try
        {
            var byId = JsonSerializer.Deserialize<Dictionary<string, string?>>(fields.Text(Comments) ?? "{}") ?? [];
            return [.. byId.Select(comment => new SignOffComment(comment.Key, comment.Value ?? ""))];
        }
        catch (JsonException)
        {
            throw new RefusedException($"{Comments.Name} must be {CommentsExpected}");
        }
    }
}
