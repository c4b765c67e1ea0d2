using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Reporting.Controls;

/// <summary>The <c>audit</c> command and route: who stored each batch and took each action.</summary>
internal sealed class AuditQuestion() : Question(
    "audit",
    "List who stored each batch of inputs and took each action, oldest first.",
    new Parameter(Date, "Only what concerns this business date. A batch counts under the first date that it affects."),
    new Parameter(ActorName, "Only this person or program."),
    new Parameter(ActionName, "Only this kind of action."),
    new Parameter(From, "The first day, in UTC, on which it was done."),
    new Parameter(To, "The last such day."),
    new Parameter(Limit, $"The number of entries, counted from the newest. Default: {DefaultLimit}."))
{
    private const int DefaultLimit = 1_000;
    private const int MaxLimit = 1_000_000;

    private static readonly Column Date = Column.Date("date");
    private static readonly Column ActorName = Column.Text("actor");
    private static readonly Column ActionName = Column.Choice("action", [.. AuditAction.All]);
    private static readonly Column From = Column.Date("from");
    private static readonly Column To = Column.Date("to");
    private static readonly Column Limit = Column.Count("limit", 1, MaxLimit);

    public override Answer Ask(ReportRequest request)
    {
        var limit = (int)(request.Arguments.Number(Limit) ?? DefaultLimit);
        var entries = request.Archive.Database.Read(session => AuditLog.Last(session, Condition(request.Arguments), limit));
        return new(
            $"Audit log: {(entries.Count == limit ? "the last " : "")}{entries.Count} entries",
            ["acted_at", "actor", "credential", "action", "date", "version", "subject", "detail", "reason", "sequence", "entry"],
            entries.Select(entry => new object?[]
            {
                entry.At, entry.Actor, entry.Credential, entry.Action, entry.Date, entry.Version, entry.Subject, entry.Detail,
                entry.Reason, entry.Sequence, entry.Id,
            }),
            [
                DisplayTable.Of(
                    "Entries",
                    ["At (UTC)", "Who", "As", "Action", "Date", "Version", "What", "Reason", "Detail"],
                    entries.Select(entry => new object?[]
                    {
                        entry.At, entry.Actor, entry.Credential, entry.Action, entry.Date, entry.Version, entry.Subject,
                        entry.Reason, entry.Detail,
                    })),
            ]);
    }

    private static FormattableString Condition(Cells arguments)
    {
        static DateTime? Midnight(DateOnly? day) => day?.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);

        var start = Midnight(arguments.Date(From));
        var end = Midnight(arguments.Date(To)?.AddDays(1));
        (bool IsGiven, FormattableString Test)[] filters =
        [
            (arguments.Has(Date), $"date = {arguments.Date(Date)}"),
            (arguments.Has(ActorName), $"lower(actor) = lower({arguments.Text(ActorName)})"),
            (arguments.Has(ActionName), $"action = {arguments.Text(ActionName)}"),
            (arguments.Has(From), $"at >= {start}"),
            (arguments.Has(To), $"at < {end}"),
        ];
        return filters.Where(filter => filter.IsGiven)
            .Aggregate((FormattableString)$"true", FormattableString (all, filter) => $"{all} and {filter.Test}");
    }
}
