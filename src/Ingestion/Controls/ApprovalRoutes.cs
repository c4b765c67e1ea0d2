using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Controls;

/// <summary>The routes by which a second person decides a request.</summary>
internal static class ApprovalRoutes
{
    private static readonly Column[] Fields = [Approvals.RequestColumn, AuditEntry.ReasonColumn];

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost($"{WebServices.Api}/approve", async (HttpContext context, Approvals approvals) =>
            {
                var fields = await context.Request.Fields(Fields);
                return await approvals.Approve(RequestOf(fields), context.Actor(), fields.Text(AuditEntry.ReasonColumn));
            })
            .WithSummary("Stores a row that another person has asked for.").WithFields(Fields, required: 1);
        routes.MapPost($"{WebServices.Api}/reject", async (HttpContext context, Approvals approvals) =>
            {
                var fields = await context.Request.Fields(Fields);
                return approvals.Reject(RequestOf(fields), context.Actor(), fields.RequiredParameter(AuditEntry.ReasonColumn));
            })
            .WithSummary("Ends a request without storing its row.").WithFields(Fields);
    }

    private static long RequestOf(Cells fields) => (long)CellText.Number(fields.RequiredParameter(Approvals.RequestColumn))!;
}
