using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Controls;

/// <summary>The tables that a report adds about a snapshot's controls: its overrides, and the comments of its sign-off.</summary>
public sealed class ControlSections(Database database, BookReader books)
{
    internal List<Section> Of(Snapshot day) => database.Read<List<Section>>(session =>
    {
        if (Close.AllVersions(session, day.Date, day.Date).Find(close => close.Version == day.Version) is not { } snapshot)
        {
            return [];
        }

        // Comments follow their sign-off in the log, so a later decision leaves none.
        var comments = snapshot.Decision is not { } decision ? [] : AuditLog.Actions(
            session,
            row => row.Date == day.Date && row.Version == day.Version && row.Action == AuditAction.Comment
                && row.Id > decision.Id);
        return
        [
            OverridesQuestion.Table(OverrideRow.InForce(books.At(session, snapshot.Sequence), day.Date)),
            DisplayTable.Of(
                "Comments at sign-off",
                ["Where", "Comment", "On"],
                comments.Select(comment => new object?[] { comment.Subject, comment.Reason, comment.Detail })),
        ];
    });
}
