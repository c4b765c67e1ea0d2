using RiskPipeline.Reporting.Limits;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>
/// Computes the figures that depend on all others: sums, hedges, a close's summaries, and the checks of limits.
/// </summary>
internal static class Totals
{
    public static UnitId Unit { get; } = new("totals");

    /// <param name="figures">The figures of all units. They are read once, and most are dropped when they are summed.</param>
    public static Evaluation Evaluate(Evaluator evaluator, IEnumerable<Figure> figures, PendingFigures unvalued = default)
    {
        var totals = evaluator.Compute(Unit, inputs => Compute(evaluator, figures, unvalued, inputs));

        // Totals that were merely absent would leave a report in which every figure is ok.
        Figure Failed(string measure) => new Figure(Scope.Book, Trade.WholeBook, measure).WithCaveats(totals.Caveats);
        return totals.Value is null ? totals with { Value = Measure.RequiredValues.Select(Failed).ToArray() } : totals;
    }

    private static Figure[] Compute(Evaluator evaluator, IEnumerable<Figure> figures, PendingFigures unvalued, IInputs inputs)
    {
        List<Figure> all = [];
        var official = KeepThoseReadAgain(figures.Where(figure => figure.Official), all, inputs);
        var sums = new Sums(inputs, inputs.Get<Plan>("").Caveats) { Unvalued = unvalued }.Of(official);
        var inputCount = all.Count;
        all.AddRange(sums);
        all.AddRange(NetCvaRisk.Of(all, inputs, unvalued));
        all.AddRange(Hedges.Of(all, inputs));
        foreach (var summary in evaluator.AsOf.IsClose ? evaluator.Summaries : [])
        {
            all.AddRange([.. summary.Summarise(all, inputs)]);
        }

        var checks = LimitCheck.All(all, inputs, evaluator.AsOf.IsClose);
        return [.. all[inputCount..], .. checks.SelectMany(check => check.Figures())];
    }

    /// <summary>Passes all figures on, and keeps those that hedges, limits and a <see cref="SummaryStep"/> can ask for.</summary>
    private static IEnumerable<Figure> KeepThoseReadAgain(IEnumerable<Figure> figures, List<Figure> kept, IInputs inputs)
    {
        var limited = inputs.Read(RiskLimit.All).Select(limit => (limit.Scope, limit.Measure)).ToHashSet();
        var hedges = NetCvaRisk.HedgeIds(inputs);
        foreach (var figure in figures)
        {
            var isNeeded = figure.Scope switch
            {
                Scope.Trade => figure.Measure == Measure.Pv || hedges.Contains(figure.Id),
                Scope.NettingSet => figure is { RiskFactor: null, Bucket: null }
                    || figure.Measure.StartsWith(Measure.CvaUnilateral, StringComparison.Ordinal),
                _ => true,
            };
            if (isNeeded || limited.Contains((figure.Scope, figure.Measure)))
            {
                kept.Add(figure);
            }

            yield return figure;
        }
    }
}
