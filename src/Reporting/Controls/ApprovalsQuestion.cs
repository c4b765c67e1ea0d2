using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Reporting.Controls;

/// <summary>The <c>approvals</c> command and route: the requests that wait for a second person.</summary>
internal sealed class ApprovalsQuestion() : Question(
    "approvals",
    "List the overrides, confirmations and withdrawals that wait for a second person.",
    new Parameter(AllRequests, "Also those that have been approved or rejected."))
{
    private static readonly Column AllRequests = Column.Flag("all");

    public override Answer Ask(ReportRequest request)
    {
        var includesDecided = request.Arguments.Flag(AllRequests);
        var requests = request.Archive.Database.Read(
            session => ApprovalRequest.Where(session, row => includesDecided || row.DecisionId == null));
        var rows = requests.ConvertAll(asked => new object?[]
        {
            asked.Id, asked.Request.At, asked.Request.Actor, asked.Request.Date, asked.Request.Subject, asked.Request.Detail,
            asked.Request.Reason, asked.State, asked.Decision?.Actor, asked.Decision?.At, asked.Decision?.Reason,
        });
        return new(
            $"Requests that wait for a second person: {requests.Count(asked => asked.Decision is null)}",
            [
                "request", "requested_at", "requested_by", "date", "subject", "detail", "reason", "state", "decided_by",
                "decided_at", "decision_reason",
            ],
            rows,
            [
                DisplayTable.Of(
                    "Requests",
                    ["Request", "At (UTC)", "By", "Date", "What", "Change", "Reason", "State", "Decided by", "Decided at", "Why"],
                    rows),
            ]);
    }
}
