using System.Linq.Expressions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Store.Schema;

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

    /// <summary>The requests that meet a condition, oldest first.</summary>
    public static List<ApprovalRequest> Where(SqlSession session, Expression<Func<ApprovalRequestRow, bool>> condition)
    {
        var rows = session.Tables.ApprovalRequests.Where(condition).OrderBy(row => row.Id).ToList();
        var ids = rows.Select(row => row.Id).Concat(rows.Select(row => row.DecisionId).OfType<long>()).ToList();
        var entries = AuditLog.Actions(session, action => ids.Contains(action.Id)).ToDictionary(entry => entry.Id!.Value);
        return rows.ConvertAll(row => new ApprovalRequest(
            entries[row.Id], row.TableName, Cells.FromJson(row.Cells), row.DecisionId is { } id ? entries[id] : null));
    }
}
