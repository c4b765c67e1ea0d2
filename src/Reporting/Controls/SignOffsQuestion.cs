using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Controls;

/// <summary>The <c>sign-offs</c> command and route: every version of every snapshot, with its state.</summary>
internal sealed class SignOffsQuestion() : Question(
    "sign-offs",
    "List every version of the snapshots: open, signed, reopened or void, and by whom.",
    new Parameter(From, "The first date."),
    new Parameter(To, "The last date."))
{
    private static readonly Column From = Column.Date("from");
    private static readonly Column To = Column.Date("to");

    public override Answer Ask(ReportRequest request)
    {
        var versions = request.Archive.Database.Read(
            session => Close.AllVersions(session, request.Arguments.Date(From), request.Arguments.Date(To)));
        var rows = versions.ConvertAll(close => new object?[]
        {
            close.Date, close.Version, close.SealedAt, close.State.ToText(), close.Decision?.By, close.Decision?.At,
            close.Decision?.Reason,
        });
        return new(
            $"Snapshots: {versions.Count}, of which signed off: {versions.Count(close => close.State == SnapshotState.Signed)}",
            ["date", "version", "sealed_at", "state", "decided_by", "decided_at", "decision_reason"],
            rows,
            [DisplayTable.Of("Versions", ["Date", "Version", "Sealed (UTC)", "State", "By", "At (UTC)", "Reason"], rows)]);
    }
}
