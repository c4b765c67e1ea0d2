using Microsoft.EntityFrameworkCore;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Ingestion.Controls;

/// <summary>The response to an approval or a rejection.</summary>
/// <param name="State">Either <c>approved</c> or <c>rejected</c>.</param>
/// <param name="Sequence">The batch that stored an approved row, or else the newest.</param>
public sealed record RequestDecision(long Request, string State, string? Subject, string? Detail, long Sequence);

/// <summary>Decides the requests that wait for a second person.</summary>
public sealed class Approvals(Database database, Intake intake, WorkDispatcher dispatcher, TimeProvider clock)
{
    /// <summary>The column of a request's number.</summary>
    public static Column RequestColumn { get; } = Column.Count("request", 1, int.MaxValue);

    /// <summary>Stores a request's row as a batch of its own.</summary>
    /// <exception cref="RefusedException">The request is not waiting, or is the actor's own.</exception>
    public async Task<RequestDecision> Approve(long id, Actor actor, string? reason)
    {
        var decision = database.Write(SequenceLock.Exclusive, session =>
        {
            var request = Waiting(session, id, actor);
            if (actor.IsAuthorOf(request.Request))
            {
                throw new RefusedException(
                    $"request {id} is that of {request.Request.Actor} ({request.Request.Credential}); "
                        + "another person must approve it",
                    Refusal.Forbidden);
            }

            intake.Store(session, [SubmissionOf(session, request) with { Actor = actor, Approves = request }]);
            return Decide(session, request, new(AuditAction.Approve) { Reason = reason }, actor);
        });
        await dispatcher.SendNext();
        return decision;
    }

    /// <summary>Ends a request without storing its row.</summary>
    /// <exception cref="RefusedException">The request is not waiting.</exception>
    public RequestDecision Reject(long id, Actor actor, string reason) => database.Write(
        SequenceLock.Exclusive,
        session => Decide(session, Waiting(session, id, actor), new(AuditAction.Reject) { Reason = reason }, actor));

    private static ApprovalRequest Waiting(SqlSession session, long id, Actor actor)
    {
        actor.RequireNamed();
        var request = ApprovalRequest.Where(session, row => row.Id == id).SingleOrDefault()
            ?? throw new RefusedException($"there is no request {id}; approvals lists them", Refusal.NotFound);
        return request.Decision is { } decision
            ? throw new RefusedException($"request {id} has been {request.State} by {decision.Actor}", Refusal.Conflict)
            : request;
    }

    private static Submission SubmissionOf(SqlSession session, ApprovalRequest request)
    {
        var name = $"request {request.Id}";
        if (request.Table != HeldRow.Quotes)
        {
            return new(name, Digest: null, [], [new(1, BookTable.Named(request.Table).Read(request.Cells))]);
        }

        var quote = QuoteTable.Read(request.Cells, keys: []);
        if (!quote.IsObservation && HasNewValue(session, quote, since: request.Request.Sequence))
        {
            throw new RefusedException(
                $"{quote.Key} of {quote.Date.ToIso()} has been quoted at another value since request {request.Id}, "
                    + "which would apply to that too; reject it, and ask again if it is still needed",
                Refusal.Conflict);
        }

        return new(name, Digest: null, [new(1, quote)], []);
    }

    /// <summary>Whether a quote's key and date have had a value from some batch on that they did not have before.</summary>
    private static bool HasNewValue(SqlSession session, Quote quote, long since) => session.Query(
        $"""
        select min(q.sequence) from series s join quotes q on q.series_id = s.id
        where s.topic = {quote.Key.InputKey.ToString()} and s.quote_key = {quote.Key.Identity()} and q.date = {quote.Date}
        group by q.value
        """,
        row => row.Integer()).Exists(firstSequence => firstSequence >= since);

    private RequestDecision Decide(SqlSession session, ApprovalRequest request, AuditEntry decision, Actor actor)
    {
        var asked = request.Request;
        var entry =
            decision with { Date = asked.Date, Subject = asked.Subject, Detail = $"request {request.Id}: {asked.Detail}" };
        var decisionId = AuditLog.Append(session, actor, clock.GetUtcNow().UtcDateTime, [entry]);
        session.Tables.ApprovalRequests.Where(row => row.Id == request.Id)
            .ExecuteUpdate(update => update.SetProperty(row => row.DecisionId, decisionId));
        var decided = request with { Decision = entry };
        return new(request.Id, decided.State, asked.Subject, asked.Detail, Head.Read(session).Sequence);
    }
}
