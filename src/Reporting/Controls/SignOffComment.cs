using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Controls;

/// <summary>A subject with a figure that is not ok, which a sign-off must comment on.</summary>
public sealed record DoubtfulSubject(string Scope, string Id, string Detail);

/// <summary>What the person who signs off says about the figures of one subject that are not ok.</summary>
/// <param name="Id">A trade, netting set, name or book, or <see cref="AllOthers"/>.</param>
public sealed record SignOffComment(string Id, string Text)
{
    /// <summary>The id of a comment on every subject that has none of its own.</summary>
    public const string AllOthers = "*";

    internal static List<DoubtfulSubject> Subjects(IEnumerable<Figure> figures) =>
    [
        .. figures.Where(NeedsComment).GroupBy(
            figure => (figure.Scope, figure.Id), (key, own) => new DoubtfulSubject(key.Scope, key.Id, Describe(own))),
    ];

    /// <summary>The audit log's entry for each subject with a figure that is not ok.</summary>
    /// <exception cref="RefusedException">A subject has no comment, or a comment has no subject.</exception>
    internal static List<AuditEntry> Entries(IEnumerable<Figure> figures, IReadOnlyList<SignOffComment> comments)
    {
        var subjects = Subjects(figures);
        var ids = subjects.Select(subject => subject.Id).ToHashSet(Names.Comparer);
        var byId = comments.ToLookup(comment => comment.Id, comment => comment.Text, Names.Comparer);
        string? CommentOn(string id) => byId[id].Concat(byId[AllOthers]).FirstOrDefault();

        RefusedException.ThrowIfAny(
        [
            .. from comment in comments
               where AuditEntry.ReasonColumn.Canonical(comment.Text) is null
               select $"the comment on {comment.Id} must be {AuditEntry.ReasonColumn.Expected}",
            .. from texts in byId
               where texts.Count() > 1
               select $"{texts.Key} has several comments; join them",
            .. from texts in byId
               where texts.Key != AllOthers && !ids.Contains(texts.Key)
               select $"{texts.Key} has a comment, but no figure that needs one{Names.Suggestion(texts.Key, ids)}",
            .. from subject in subjects
               where CommentOn(subject.Id) is null
               select $"{subject.Scope} {subject.Id} needs a comment: {subject.Detail}",
        ]);
        return subjects.ConvertAll(subject => new AuditEntry(AuditAction.Comment)
        {
            Subject = $"{subject.Scope} {subject.Id}",
            Detail = subject.Detail,
            Reason = CommentOn(subject.Id),
        });
    }

    // A sum repeats the statuses of its parts, so of the sums only the whole book's need a comment.
    private static bool NeedsComment(Figure figure) => figure.Status != Status.Ok
        && (figure is { Scope: Scope.Book, Id: Trade.WholeBook } || (!Pivot.IsTotal(figure) && StatusOrigin.IsOwn(figure)));

    private static string Describe(IEnumerable<Figure> figures)
    {
        var worst = figures.MaxBy(figure => figure.Status)!;
        var measures = Names.ListFew(figures.Select(figure => figure.Measure).Distinct());
        return $"{worst.Status.ToText()} in {measures} ({worst.Reason})";
    }
}
