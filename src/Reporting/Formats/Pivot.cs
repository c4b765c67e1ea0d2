using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Formats;

/// <summary>The figures of one row of a report.</summary>
internal sealed record PivotRow(string Label, List<Figure> Figures)
{
    /// <summary>
    /// The figure of a measure that has no bucket and no risk factor. A pool's jump to default counts too, although it names
    /// the worst member as its risk factor.
    /// </summary>
    public Figure? Find(string measure) => Figures.Find(figure =>
        figure.Measure == measure && figure.Bucket is null && (figure.RiskFactor is null || measure == Measure.JumpToDefault));
}

/// <summary>Lays figures out with a row for each subject and a column for each measure.</summary>
internal static class Pivot
{
    public static IEnumerable<PivotRow> Subjects(IEnumerable<Figure> figures, string scope) => figures
        .Where(figure => figure.Scope == scope)
        .GroupBy(
            figure => figure.Official ? figure.Id : $"{figure.Id} ({figure.Model})",
            (label, subjectFigures) => new PivotRow(label, [.. subjectFigures]));

    /// <summary>
    /// Builds the table. A subject has a row for each currency of its amounts, and a row's status is the worst among the figures
    /// that it shows.
    /// </summary>
    public static Section Of(
        string title, string labelHeading, IEnumerable<PivotRow> subjects, (string Measure, string Heading)[] columns) =>
        DisplayTable.Of(
            title,
            [labelHeading, "", .. columns.Select(column => column.Heading), "Status"],
            from subject in subjects
            let cells = Array.ConvertAll(columns, column => subject.Find(column.Measure))

            // A figure that is no amount stands in the subject's first row.
            let firstCurrency = Array.Find(cells, figure => figure?.Currency is not null)?.Currency
            from shown in cells.OfType<Figure>().GroupBy(figure => figure.Currency ?? firstCurrency)
            select (object?[])
            [
                subject.Label, shown.Key, .. cells.Select(figure => DisplayTable.Cell(shown.Contains(figure) ? figure : null)),
                shown.Max(figure => figure.Status).ToText(),
            ]);

    /// <summary>A table that has each reason once, with the first few subjects that it is given for.</summary>
    public static Section Reasons(string title, IEnumerable<Figure> figures) => DisplayTable.Of(
        title,
        ["Status", "Where", "Why"],
        from figure in figures
        where figure.Reason is not null
        where !IsTotal(figure) || figure.Status == Status.Failed || HasReasonOfItsOwn(figure)
        group figure.Id by (figure.Status, figure.Reason) into ids
        orderby ids.Key.Status descending
        select new[] { ids.Key.Status.ToText(), Names.ListFew(ids.Distinct()), ids.Key.Reason });

    /// <summary>Whether a figure is a sum, whose status as a rule only repeats those of its parts.</summary>
    public static bool IsTotal(Figure figure) =>
        figure is { Scope: Scope.Book or Scope.Sector or Scope.Counterparty }
            or { Scope: Scope.Name or Scope.Index, Model: null };

    // A total that only inherits a status gives it and then the parts, as in "stale: CDS-1". Those are listed themselves.
    private static bool HasReasonOfItsOwn(Figure total) => total is { Id: Trade.WholeBook, Status: not Status.Ok }
        && (total.Status == Status.Partial || !total.Reason!.StartsWith($"{total.Status.ToText()}: ", StringComparison.Ordinal));
}
