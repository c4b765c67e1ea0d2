using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Explain;

/// <summary>The <c>explain</c> command and route: the P&amp;L between two snapshots, split by cause.</summary>
internal sealed class ExplainQuestion() : Question(
    "explain",
    "Split the change in value, plus cash flows, between two snapshots by its causes.",
    [.. ReportRequest.PeriodParameters, .. ReportRequest.FilterParameters])
{
    private const int MaxRows = 25;

    // Tables show whole units of currency, so a smaller amount would appear as 0.
    private const double MinimumShownAmount = 0.5;

    private static readonly string[] AmountColumns =
        ["start", "end", "cash_flow", "change", .. Enum.GetValues<Cause>().Select(cause => cause.ToSnakeCase())];

    // Programs read the columns by position, so the column of funding comes after the reason.
    private static readonly int FundingColumn = Array.IndexOf(AmountColumns, Cause.Funding.ToSnakeCase());

    internal override bool Revalues => true;

    public override Answer Ask(ReportRequest request)
    {
        var (from, to) = request.ResolvePeriod();
        var explainer = new Explainer(request.Archive, from, to, request.Threads);
        var lines = request.Filtered(explainer.Explain().Select(Line.Of), line => line.Change);
        return new(
            $"From {from} to {to}, in {explainer.Currency}",
            ["from", "to", "scope", "id", "measure", "currency", .. WithStatus(AmountColumns, "status", "reason")],
            lines.Select<Line, object?[]>(line =>
            [
                from.AsOf.Date, to.AsOf.Date, line.Change.Scope, line.Change.Id, line.Change.Measure, explainer.Currency,
                .. WithStatus<object?>([.. line.Amounts], line.Change.Status.ToText(), line.Change.Reason),
            ]),
            Sections(lines));
    }

    private static IEnumerable<Section> Sections(List<Line> lines)
    {
        var isOneSubject = lines.DistinctBy(line => (line.Change.Scope, line.Change.Id)).Count() == 1;
        var whole = lines.FindAll(line => isOneSubject || line.Change is { Scope: Scope.Book, Id: Trade.WholeBook });
        var byScope = lines.Except(whole).ToLookup(line => line.Change.Scope);
        var isOneMeasure = lines.DistinctBy(line => line.Change.Measure).Count() == 1;
        bool IsShown(Line line) => isOneMeasure || line.Change.Measure is Measure.Pv or Measure.Bccva;
        return
        [
            SubjectTable(whole),
            LargestChanges("Books", byScope[Scope.Book]),
            LargestChanges("Counterparties", byScope.Count == 1 ? byScope[Scope.Counterparty] : []),
            LargestChanges("Netting sets", byScope[Scope.NettingSet].Where(IsShown)),
            LargestChanges("Trades", byScope[Scope.Trade]),
            Pivot.Reasons("Needs attention", lines.Select(line => line.Change).Where(change => change.Status != Status.Ok)),
            Pivot.Reasons("Remarks", lines.Select(line => line.Change).Where(change => change.Status == Status.Ok)),
        ];
    }

    private static string Heading(string name) => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');

    private static T[] WithStatus<T>(T[] amounts, T status, T reason) =>
        [.. amounts[..FundingColumn], .. amounts[(FundingColumn + 1)..], status, reason, amounts[FundingColumn]];

    /// <summary>A table of one subject, with a row for each cause and a column for each measure.</summary>
    private static Section SubjectTable(List<Line> lines)
    {
        var values = DailyReport.ValueColumnsFor(lines.Select(line => line.Change));
        var columns = values.Select(column => lines.Find(line => line.Change.Measure == column.Measure)).ToList();
        return DisplayTable.Of(
            lines is [var first, ..] && first.Change.Id != Trade.WholeBook ? first.Change.Id : "Whole book",
            ["", .. values.Select(column => column.Heading)],
            lines.Count == 0 ? [] : AmountColumns.Select<string, object?[]>((name, row) =>
                [Heading(name), .. columns.Select(line => line is null ? null : DisplayTable.Cell(line.Figure(row)))]));
    }

    /// <summary>A table of the lines that changed most, with a column for each cause that changed any of them.</summary>
    private static Section LargestChanges(string title, IEnumerable<Line> lines)
    {
        var all = lines.OrderByDescending(line => Math.Abs(line.Change.Value ?? double.MaxValue)).ToList();
        var shown = all.Take(MaxRows).ToList();
        var changeColumn = Array.IndexOf(AmountColumns, "change");
        var cashFlowColumn = Array.IndexOf(AmountColumns, "cash_flow");
        bool HasAmounts(int column) => shown.Exists(line => Math.Abs(line.Amounts[column] ?? 0) >= MinimumShownAmount);
        var columns = Enumerable.Range(cashFlowColumn, AmountColumns.Length - cashFlowColumn)
            .Where(column => column == changeColumn || HasAmounts(column)).ToList();
        var section = DisplayTable.Of(
            title,
            ["", "", .. columns.Select(column => Heading(AmountColumns[column])), "Status"],
            shown.Select<Line, object?[]>(line =>
            [
                line.Change.Id, line.Change.Measure, .. columns.Select(column => DisplayTable.Cell(line.Figure(column))),
                line.Change.Status.ToText(),
            ]));
        return all.Count > MaxRows
            ? section with { Footnote = $"The {MaxRows} largest of {all.Count}; csv and json list all." }
            : section;
    }

    /// <summary>One line of the answer, with an amount for each of <see cref="AmountColumns"/>.</summary>
    private sealed record Line(Figure Change, double?[] Amounts)
    {
        public static Line Of(Attribution line)
        {
            var change = line.Change;
            double?[] amounts = [line.Start, line.End, line.CashFlow, change.Value, .. line.Causes.Cast<double?>()];

            // Adding zero turns -0 into 0.
            return new(change, Array.ConvertAll(amounts, amount => change.Value is null ? null : amount + 0.0));
        }

        public Figure Figure(int column) => Change with { Value = Amounts[column], Currency = "" };
    }
}
