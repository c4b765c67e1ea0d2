using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Reporting.Analysis;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Http;

/// <summary>The routes that value proposed trades and collateral terms without storing them.</summary>
internal sealed class WhatIfRoutes(WhatIf whatIf, IProposalReader reader, ApiOptions limits, AnalysisQueue queue)
{
    private const string Path = $"{WebServices.Api}/what-if";

    private static readonly Column NettingSetId = Column.Text("netting_set");
    private static readonly Column Rank = new("rank", "ids of netting sets with commas between them", text => text);
    private static readonly Column Thresholds = AmountList("thresholds");
    private static readonly Column IndependentAmounts = AmountList("independent_amounts");

    public static void Map(IEndpointRouteBuilder routes)
    {
        var handlers = routes.ServiceProvider.GetRequiredService<WhatIfRoutes>();
        routes.MapPost(Path, handlers.Compare).AllowReadKey()
            .WithSummary("What proposed trades, netting sets and entities would change. Nothing is stored.")
            .WithParameters(Rank)
            .WithBody(new() { [MediaTypeNames.Application.Json] = new(), [MediaTypeNames.Text.Csv] = new() });
        routes.MapPost($"{Path}/surface", handlers.Surface).AllowReadKey()
            .WithSummary("CVA + DVA over thresholds and independent amounts. A body, if any, is a proposal to apply first.")
            .WithParameters(NettingSetId, Thresholds, IndependentAmounts);
    }

    private static Column AmountList(string name) => new(name, "amounts with commas between them", text => text);

    private Task<IReadOnlyList<ChangeRow>> Compare(HttpRequest request)
    {
        var sets = request.Parameters(Rank).Text(Rank);
        return ValueProposal(request, proposal => sets is null ? whatIf.Compare(proposal) : whatIf.Rank(proposal, sets));
    }

    private Task<IReadOnlyList<SurfaceRow>> Surface(HttpRequest request)
    {
        var query = request.Parameters(NettingSetId, Thresholds, IndependentAmounts);
        var id = query.Text(NettingSetId)
            ?? throw new RefusedException($"{NettingSetId.Name} is missing; expected the id of a netting set");
        var grid = WhatIf.Grid(query.Text(Thresholds), query.Text(IndependentAmounts));
        return ValueProposal(request, proposal => whatIf.Surface(id, grid, proposal));
    }

    private async Task<T> ValueProposal<T>(HttpRequest request, Func<IReadOnlyList<BookRow>, T> value)
    {
        var body = await request.Content();
        var proposal = body is [] ? [] : reader.Read($"POST {request.Path}", request.ContentType, body, limits);
        return await queue.Run(_ => value(proposal), request.HttpContext.RequestAborted);
    }
}
