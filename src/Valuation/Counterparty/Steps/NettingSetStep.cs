using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty.Costs;

namespace RiskPipeline.Valuation.Counterparty.Steps;

/// <summary>
/// Reports a netting set's risk-free value, its value adjustments, and its value after those for credit.
/// </summary>
internal sealed class NettingSetStep(NettingSetValuer valuer) : NettingSetFigureStep(
    valuer, "netting-set", Stage.SlowValuation, Measure.Pv, Measure.Cva, Measure.Dva, Measure.Bccva, Measure.RiskyPv)
{
    public override string ValuesOf => Scope.NettingSet;

    protected override IEnumerable<string> FurtherMeasures(NettingSet? row, IInputs inputs) =>
        [.. RunningCostInputs.Of(row, inputs).Select(cost => cost.MeasureName()), Measure.Xva];

    protected override IEnumerable<Figure> Figures(Figure template, IInputs inputs)
    {
        var set = inputs.Get<NettingSetCase>(template.Id);
        var netted = inputs.Inherit(set);
        var risk = inputs.Get<ModelledRisk>(template.Id);
        return
        [
            template.Amount(Measure.Pv, netted.Pv).WithCaveats(set.Caveats),
            .. Adjustments(template, netted.Pv, risk),
            .. CostsAndTotal(template, netted, risk, inputs),
        ];
    }

    private static IEnumerable<Figure> CostsAndTotal(
        Figure template, NettingSetCase set, Outcome<ModelledRisk> outcome, IInputs inputs)
    {
        var risk = outcome.Value?.ByAgreement[0];
        var costs = outcome.Value?.Costs;
        foreach (var cost in RunningCostInputs.Of(set.Row, inputs))
        {
            yield return template.Estimated(cost.MeasureName(), risk?[cost])
                .WithCaveats([.. outcome.Caveats, .. costs?.CaveatsOf(cost) ?? []]);
        }

        yield return template.Estimated(Measure.Xva, risk?.Total)
            .WithCaveats([.. outcome.Caveats, .. costs?.CaveatsOfTotal() ?? []]);
        if (set.Agreement.DynamicMargin is not null)
        {
            yield return template.Amount(Measure.ModelledMargin, risk?.ModelledMargin).WithCaveats(outcome.Caveats);
        }
    }
}
