using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Http;

/// <summary>Maps a GET route for each <see cref="Question"/>, and also a POST route for those that take tables.</summary>
internal sealed class QuestionRoutes(Archive archive, IProposalReader reader, ApiOptions limits, AnalysisQueue queue)
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        var handlers = routes.ServiceProvider.GetRequiredService<QuestionRoutes>();
        foreach (var question in Question.All)
        {
            var path = $"{WebServices.Api}/{question.Name}";
            routes.MapGet(path, (HttpRequest request) => handlers.Ask(question, request, []))
                .WithSummary(question.Summary).WithParameters(Parameters(question));
            if (question.Tables is not null)
            {
                routes.MapPost(path, (HttpRequest request) => handlers.AskWithTables(question, request)).AllowReadKey()
                    .WithSummary($"{question.Summary} Nothing is stored.").WithParameters(Parameters(question))
                    .WithBody(new() { [MediaTypeNames.Application.Json] = new(), [MediaTypeNames.Text.Csv] = new() });
            }
        }
    }

    private static Column[] Parameters(Question question) =>
        [.. question.Parameters.Select(parameter => parameter.Column), AnswerResponse.Format];

    private async Task<IResult> AskWithTables(Question question, HttpRequest request)
    {
        var rows = reader.Read($"POST {request.Path}", request.ContentType, await request.Content(), limits);
        if (rows.Count == 0)
        {
            throw new RefusedException("the body has no rows");
        }

        return await Ask(question, request, rows);
    }

    private async Task<IResult> Ask(Question question, HttpRequest request, IReadOnlyList<BookRow> tables)
    {
        var query = request.Parameters(Parameters(question));
        IResult Respond(ParallelOptions threads) =>
            AnswerResponse.Of(query, question.Ask(new(archive, query, tables, threads) { PrefersLive = true }));

        return question.Revalues ? await queue.Run(Respond, request.HttpContext.RequestAborted) : Respond(new());
    }
}
