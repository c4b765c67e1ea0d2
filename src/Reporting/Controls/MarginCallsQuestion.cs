using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Controls;

/// <summary>
/// The <c>margin-calls</c> command and route: the variation margin that is due on each collateralised netting set.
/// </summary>
internal sealed class MarginCallsQuestion() : Question(
    "margin-calls", "List the collateral that each netting set calls for, against its balance.", ReportRequest.SourceParameters)
{
    private static readonly Column Rule = Column.Text("collateral");

    public override Answer Ask(ReportRequest request)
    {
        var source = request.ResolveSource();
        var figures = Pivot.Subjects(source.Figures(), Scope.NettingSet).ToDictionary(set => set.Label, Names.Comparer);
        var balanceDates = source.Reader.Read(ReportedBalance.All.InputKey).Cast<ReportedBalance>()
            .ToDictionary(balance => balance.Key, DateOnly? (balance) => balance.Date, Names.Comparer);
        var rows = (
            from set in source.Reader.Read(NettingSet.All.InputKey).Cast<NettingSet>()
            where set.Cells.Text(Rule) != "none"
            let own = figures.GetValueOrDefault(set.Id)
            let call = own?.Find(Measure.MarginCall)
            orderby Math.Abs(call?.Value ?? double.MaxValue) descending
            select new object?[]
            {
                set.Id, set.Counterparty, set.Currency, own?.Find(Measure.Pv)?.Value,
                own?.Find(Measure.CollateralRequired)?.Value, own?.Find(Measure.CollateralBalance)?.Value,
                balanceDates.GetValueOrDefault(set.Id), call?.Value, Payer(call?.Value),
                (call?.Status ?? Status.Failed).ToText(), call is null ? "no collateral balance is reported" : call.Reason,
            }).ToList();
        return new(
            $"Margin calls at {source}{(rows.Count == 0 ? ": no netting set has collateral" : "")}",
            [
                "date", "version", "id", "counterparty", "currency", "pv", "collateral_required", "collateral_balance",
                "balance_date", "margin_call", "payer", "status", "reason",
            ],
            rows.Select<object?[], object?[]>(row => [source.AsOf.Date, source.Close?.Version, .. row]),
            [
                DisplayTable.Of(
                    "Netting sets",
                    ["Netting set", "Counterparty", "", "PV", "Required", "Held", "Held on", "Call", "Payer", "Status", "Why"],
                    rows),
            ]);
    }

    private static string? Payer(double? call) => call switch
    {
        > 0 => "counterparty",
        < 0 => "own",
        _ => null,
    };
}
