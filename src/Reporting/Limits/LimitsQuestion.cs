using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Limits;

/// <summary>The <c>limits</c> command and route: each stored limit, checked against the results.</summary>
internal sealed class LimitsQuestion()
    : Question("limits", "Hold the stored limits against the results.", ReportRequest.SourceParameters)
{
    public override Answer Ask(ReportRequest request)
    {
        var source = request.ResolveSource();
        var inputs = source.Market.Inputs;
        var checks = source.Close is null
            ? LiveLimits.Check(inputs, request.Archive)
            : [.. LimitCheck.All(source.Figures(), inputs, isClose: true).Select(check => (check, (Close?)source.Close))];
        var table = DisplayTable.Of(
            $"{checks.Count(row => row.Check.Headroom < 0)} of {checks.Count} breached",
            ["Limit", "Id", "Measure", "Part", "", "Value", "Min", "Max", "Used %", "State", "At the close of", "Status", "Why"],
            from row in checks.OrderBy(row => row.Check.SeverityRank)
            let check = row.Check
            let figure = check.Figure
            select new object?[]
            {
                check.Limit.Key, figure.Id, figure.Measure, $"{figure.RiskFactor} {figure.Bucket}".Trim(), figure.Currency,
                DisplayTable.Cell(figure), DisplayTable.Exact(check.Limit.Min), DisplayTable.Exact(check.Limit.Max),
                check.Usage, check.State, source.Close is null ? row.Close?.Date : null,
                figure.Status.ToText(), figure.Status == Status.Ok ? null : figure.Reason,
            });
        return new(
            $"Limits at {source}{(checks.Count == 0 ? ": none is stored" : "")}",
            ["date", "version", .. LimitCheck.Columns],
            checks.Select(object?[] (row) => [row.Close?.Date ?? source.AsOf.Date, row.Close?.Version, .. row.Check.Cells()]),
            [table]);
    }
}
