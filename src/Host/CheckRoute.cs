using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Host;

/// <summary>What could not be valued for one reason.</summary>
public sealed record MissingInput(string Reason, IReadOnlyList<string> Ids);

/// <summary>What storing a table would do.</summary>
/// <param name="Route">The path to post it to, or null if it has problems.</param>
/// <param name="Date">The date on which the stored book was valued with it, or null if it was not.</param>
public sealed record CheckAnswer(
    string? Route, int Rows, IReadOnlyList<string> Problems, IReadOnlyList<string> Warnings, DateOnly? Date,
    IReadOnlyList<MissingInput> Missing);

/// <summary>
/// The route that checks one table as the <c>check</c> command does: on a copy of an embedded store, and otherwise alone.
/// </summary>
internal sealed class CheckRoute(Database database, SubmissionReader reader, ApiOptions limits) : IDisposable
{
    private static readonly Column FileName = Column.Text("file");
    private static readonly Column[] Parameters =
        [FileName, ReadOptions.DateOrder, ReadOptions.DecimalSeparator, ReadOptions.Encoding];

    // Each check copies the store and values the book, so they take turns.
    private readonly SemaphoreSlim _turn = new(1);

    public static void Map(IEndpointRouteBuilder routes) => routes
        .MapPost($"{WebServices.Api}/check", routes.ServiceProvider.GetRequiredService<CheckRoute>().Check)
        .AllowRoles(AccessRoles.Trade | AccessRoles.Control)
        .WithSummary("What is wrong with a table, and what would be missing to value it. Nothing is stored.")
        .WithParameters(Parameters)
        .WithBody(new() { [MediaTypeNames.Application.Json] = new(), [MediaTypeNames.Text.Csv] = new() });

    public void Dispose() => _turn.Dispose();

    private async Task<CheckAnswer> Check(HttpRequest request)
    {
        var query = request.Parameters(Parameters);
        var content = await request.Content();
        var dialect = Cells.Of(Parameters.Except([FileName]).Select(column => (column, query.Text(column))));
        var options = new ReadOptions(dialect) { Syntax = (option, value) => $"{option}={value}" };
        PostedTable table;
        try
        {
            table = PostedTable.Read(query.Text(FileName) ?? "the table", request.ContentType, content, options, reader, limits);
        }
        catch (RefusedException refusal) when (refusal.Kind == Refusal.Invalid)
        {
            return new(Route: null, Rows: 0, refusal.Problems, [], Date: null, []);
        }

        var result = await CheckInScratchStore(table, request.HttpContext.RequestAborted);
        var hasBook = database is SqliteDatabase;
        return new(
            result.Problems.Count == 0 ? table.Route : null,
            table.Submission.Rows.Count + table.Submission.Quotes.Count,
            result.Problems,
            result.Warnings,
            hasBook ? result.Date : null,
            hasBook ? [.. result.Missing.Select(missing => new MissingInput(missing.Reason, missing.Ids))] : []);
    }

    private async Task<CheckResult> CheckInScratchStore(PostedTable table, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        DirectoryInfo? scratch = null;
        try
        {
            scratch = Directory.CreateTempSubdirectory("riskpipe-check-");
            (database as SqliteDatabase)?.BackUp(scratch.FullName);

            // No configuration is read, so that it cannot lead to a real database.
            await using var pipeline = new Pipeline(new ConfigurationBuilder().Build(), scratch.FullName);
            await pipeline.Start(cancellation);
            return pipeline.Get<BookCheck>().Run(table, cancellation);
        }
        finally
        {
            _turn.Release();
            scratch?.Delete(recursive: true);
        }
    }
}
