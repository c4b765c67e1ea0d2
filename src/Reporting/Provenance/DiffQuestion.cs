using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Provenance;

/// <summary>The <c>diff</c> command and route: the inputs and the results that differ between two snapshots.</summary>
internal sealed class DiffQuestion() : Question(
    "diff",
    "List the inputs and the results that differ between two dates, or two versions of one.",
    [.. ReportRequest.PeriodParameters, .. ReportRequest.FilterParameters, new(Headlines, HeadlinesHelp)])
{
    private const int MaxRows = 25;
    private const string HeadlinesHelp = "Of the results, only whole figures, and of a trade only its value.";

    private static readonly Column Headlines = Column.Flag("headlines");

    public override Answer Ask(ReportRequest request)
    {
        var (from, to) = request.ResolvePeriod();
        var differences = new Differences(request.Archive.Database, from, to);

        // This only refuses a filter that matches no result at all. An id whose results have not changed is no error.
        request.Filtered(from.Figures().Concat(to.Figures()), figure => figure);
        var filter = request.Filter;
        var inputs = differences.OfInputs().ToList();
        var results = differences.OfResults()
            .Where(difference => filter.Matches(new(difference.Section, difference.Id, difference.Item)))
            .Where(difference => !request.Arguments.Flag(Headlines) || IsWhole(difference)).ToList();
        var rates = new RankingRates(results.Select(row => row.Currency), () => to.Market);
        var build = (from.Close, to.Close) is ({ } first, { } last) && first.Build != last.Build
            ? [new Difference("program", "riskpipe", "build", first.Build, last.Build)]
            : Array.Empty<Difference>();
        var quotes = inputs.ToLookup(row => row.Section == Difference.Quotes);
        return new(
            $"From {from} to {to}: {inputs.Count} inputs and {results.Count} results differ",
            Difference.Columns,
            build.Concat(inputs).Concat(results).Select(row => row.Cells()),
            [
                Table("Book", [.. build, .. quotes[false]], DisplayTable.Exact),
                Table("Quotes", [.. quotes[true].OrderByDescending(RelativeMove)], DisplayTable.Exact),
                .. results.GroupBy(row => row.Section).Select(scope => Table(
                    $"Results: {scope.Key.Replace('_', ' ')}",
                    [.. scope.Where(row => filter.Measure is not null || IsHeadline(row))
                        .OrderByDescending(row => rates.Size(row.Change, row.Currency))],
                    value => value is null ? null : DisplayTable.Cell(new Figure("", "", "", value)))),
            ]);
    }

    private static bool IsWhole(Difference result) => result.Section switch
    {
        Scope.Trade => result.Item == Measure.Pv,
        Scope.Limit => result.Item == Measure.LimitHeadroom,
        _ => result is { RiskFactor: null, Bucket: null },
    };

    /// <summary>Whether a result is shown in the tables for people when no measure is asked for.</summary>
    private static bool IsHeadline(Difference result) => result.Section is Scope.Book or Scope.NettingSet or Scope.Trade
        ? Measure.Values.Contains(result.Item)
        : result is { Section: Scope.Limit, Item: Measure.LimitHeadroom } or { Item: Measure.DefaultProbability5Y };

    // A row that was added or removed has no change, and sorts as the largest.
    private static double RelativeMove(Difference row) =>
        Math.Abs(row.Change ?? double.MaxValue) / Math.Max(Math.Abs(row.Before as double? ?? 1), 1);

    private static Section Table(string title, List<Difference> rows, Func<double?, object?> number)
    {
        // A whole row is too long for a cell.
        object? Shown(Difference row, object? cell) => cell switch
        {
            double value => number(value),
            _ when row.Item == Difference.WholeRow => null,
            _ => cell,
        };
        var section = DisplayTable.Of(
            title,
            ["", "Id", "Item", "Part", "", "Before", "After", "Change", "From", "Note"],
            rows.Take(MaxRows).Select(row => new[]
            {
                title == "Book" ? row.Section : null, row.Id, row.Item, $"{row.RiskFactor} {row.Bucket}".Trim(), row.Currency,
                Shown(row, row.Before), Shown(row, row.After), number(row.Change), row.Origin.ToString(), row.Note,
            }));
        return rows.Count > MaxRows ? section with { Footnote = $"{MaxRows} of {rows.Count}; csv and json list all." } : section;
    }
}
