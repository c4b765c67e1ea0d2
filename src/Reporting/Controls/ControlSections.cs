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
        var comments = AuditLog.Actions(
            session,
            $"""
            date = {day.Date} and version = {day.Version} and action = {AuditAction.Comment} and id > {snapshot.Decision?.Id ?? 0}
            """);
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
