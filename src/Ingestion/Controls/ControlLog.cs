using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Controls;

/// <summary>
/// Appends to the audit log what a batch does besides storing plain inputs, and stores its requests for approval.
/// </summary>
internal sealed class ControlLog(SqlSession session, long sequence, DateTime now)
{
    /// <param name="changes">The rows that the batch adds to the book.</param>
    public void Write(List<BatchSource> sources, BatchQuotes quotes, IEnumerable<SourcedRow> changes)
    {
        var quotesBySource = quotes.Events.ToLookup(arrival => arrival.Source, arrival => arrival.Quote);
        var rowsBySource = changes.ToLookup(change => change.Source, change => change.Value);
        foreach (var source in sources)
        {
            var entries = quotesBySource[source].Select(ControlEntries.Of)
                .Concat(rowsBySource[source].Select(ControlEntries.Of)).OfType<AuditEntry>()
                .Concat(MissingTrades(source)).ToList();
            if (entries.Count > 0)
            {
                AuditLog.Append(session, AuthorOf(source.Submission), now, entries, sequence);
            }

            source.Held.ForEach(row => Request(source, row));
        }
    }

    /// <summary>An approved row is the work of whoever asked for it. The approval has an entry of its own.</summary>
    private static Actor AuthorOf(Submission submission) =>
        submission.Approves?.Request is { } request ? new(request.Actor!, request.Credential!) : submission.Actor;

    private static IEnumerable<AuditEntry> MissingTrades(BatchSource source) =>
        from id in source.MissingTrades
        let population = source.Submission.Population!
        select new AuditEntry(population.EndsMissing ? AuditAction.EndTrade : AuditAction.MissingTrade)
        {
            Date = population.Date,
            Subject = id,
            Detail = "not in the whole population",
        };

    private void Request(BatchSource source, HeldRow row)
    {
        var id = AuditLog.Append(
            session, source.Submission.Actor, now, [row.Entry with { Action = AuditAction.Request }], sequence);
        session.Tables.ApprovalRequests.Add(new(id, row.Table, row.Cells.ToJson(), DecisionId: null));
        session.Tables.SaveChanges();
        source.Requests.Add(id);
        source.Warnings.Add($"line {row.Line} waits for a second person as request {id}: {row.Entry.Subject} {row.Entry.Detail}");
    }
}
