using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Controls;

/// <summary>An input that is held until a second person approves it.</summary>
/// <param name="Request">The audit log's entry of the request, whose number is the request's.</param>
/// <param name="Table">The name of the input's table.</param>
/// <param name="Decision">The entry of its approval or rejection, or null while it waits.</param>
public sealed record ApprovalRequest(AuditEntry Request, string Table, Cells Cells, AuditEntry? Decision)
{
    public long Id => Request.Id!.Value;

    public string State => Decision?.Action switch
    {
        null => "waiting",
        AuditAction.Approve => "approved",
        _ => "rejected",
    };

    /// <summary>The requests that meet a condition on the columns of <c>approval_requests</c>, oldest first.</summary>
    public static List<ApprovalRequest> Where(SqlSession session, FormattableString condition)
    {
        var rows = session.Query(
            $"select id, table_name, cells, decision_id from approval_requests where {condition} order by id",
            row => (Id: row.Integer(), Table: row.Text(), Cells: Cells.FromJson(row.Text()), DecisionId: row.OptionalInteger()));
        var ids = rows.Select(row => row.Id).Concat(rows.Select(row => row.DecisionId).OfType<long>());
        var entries = AuditLog.Actions(session, $"id {SqlIn.Numbers(ids)}").ToDictionary(entry => entry.Id!.Value);
        return rows.ConvertAll(
            row => new ApprovalRequest(entries[row.Id], row.Table, row.Cells, row.DecisionId is { } id ? entries[id] : null));
    }
}
