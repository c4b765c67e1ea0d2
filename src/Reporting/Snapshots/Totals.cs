using RiskPipeline.Reporting.Limits;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>
/// Computes the figures that depend on all others: sums, hedges, a close's summaries, and the checks of limits.
/// </summary>
internal static class Totals
{
    public static UnitId Unit { get; } = new("totals");

    public static Evaluation Evaluate(Evaluator evaluator, IEnumerable<Figure> figures, PendingFigures unvalued = default) =>
        evaluator.Compute(Unit, inputs =>
        {
            var all = figures.Where(figure => figure.Official).ToList();
            var inputCount = all.Count;
            all.AddRange(new Sums(inputs, inputs.Get<Plan>("").Caveats) { Unvalued = unvalued }.Of(all));
            all.AddRange(NetCvaRisk.Of(all, inputs, unvalued));
            all.AddRange(Hedges.Of(all, inputs));
            foreach (var summary in evaluator.AsOf.IsClose ? evaluator.Summaries : [])
            {
                all.AddRange([.. summary.Summarise(all, inputs)]);
            }

            var checks = LimitCheck.All(all, inputs, evaluator.AsOf.IsClose);
            return all[inputCount..].Concat(checks.SelectMany(check => check.Figures())).ToArray();
        });
}
