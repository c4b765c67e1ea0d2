using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Analysis;

/// <summary>The result of recomputing a snapshot.</summary>
/// <param name="Figures">The number of stored figures that were compared.</param>
/// <param name="ToTheBit">
/// Whether this build on this kind of processor made the snapshot, so that no difference at all was allowed.
/// </param>
/// <param name="OtherBuild">Says which release or build sealed the snapshot, unless this one did.</param>
public sealed record Verification(int Figures, bool ToTheBit, IReadOnlyList<string> Differences, string? OtherBuild);

/// <summary>Recomputes a snapshot from its stored inputs alone, and compares the result with the stored figures.</summary>
public sealed class Verifier(Database database, Evaluators evaluators, StepCatalog steps, SnapshotReader snapshots)
{
    private const double RelativeTolerance = 1e-6;
    private const double AmountTolerance = 0.01;
    private const double StandardErrorFraction = 0.1;

    public Verification Verify(Close close)
    {
        var toTheBit = close.Build == steps.Build && close.Processor == Processor.Current;
        var evaluator = evaluators.Fresh(close.AsOf);
        var evaluations = evaluator.Units(isClose: true).AsParallel().AsOrdered().Select(evaluator.Evaluate).ToList();
        var figures = evaluations.SelectMany(evaluation => evaluation.Figures).ToList();
        var recomputed = figures.Concat(Totals.Evaluate(evaluator, figures).Figures).ToLookup(figure => figure.Key());
        var stored = snapshots.Read(close, new(AllModels: true)).Figures.ToLookup(figure => figure.Key());
        var differences =
            from key in stored.Select(rows => rows.Key).Union(recomputed.Select(rows => rows.Key))
            let was = stored[key].ToList()
            let now = recomputed[key].ToList()
            where !(was.Count == 1 && now.Count == 1 && (toTheBit ? was[0] == now[0] : IsWithinTolerance(was[0], now[0])))
            select $"{Name(was.Concat(now).First())}: stored {Show(was)}, recomputed {Show(now)}";
        var fitDifferences = toTheBit ? FitDifferences(close, evaluations) : [];
        return new(stored.Count, toTheBit, [.. differences, .. fitDifferences], OtherBuild(close.Build));
    }

    private string? OtherBuild(string sealedBy)
    {
        if (sealedBy == steps.Build)
        {
            return null;
        }

        return Release(sealedBy) == Release(steps.Build)
            ? $"sealed by build {sealedBy}, and this is build {steps.Build}"
            : $"sealed by release {Release(sealedBy)}, and this is release {Release(steps.Build)}";
    }

    private static string Release(string build) => build.Split('+')[0];

    private IEnumerable<string> FitDifferences(Close close, List<Evaluation> evaluations)
    {
        var stored = database.Read(session => Outcomes.Fits(session, close.Id));
        return
            from evaluation in evaluations
            where evaluation.Value is not Figure[]
            let recomputed = evaluation.Value is null ? null : StoreJson.Write(evaluation.Value)
            where stored.GetValueOrDefault(evaluation.Unit) != recomputed
            select $"fit {evaluation.Unit}: the stored parameters are not the recomputed ones";
    }

    private static bool IsWithinTolerance(Figure stored, Figure recomputed)
    {
        var absoluteTolerance = stored.Currency is null ? RelativeTolerance : AmountTolerance;
        var tolerance = absoluteTolerance
            + RelativeTolerance * Math.Abs(recomputed.Value ?? 0)
            + StandardErrorFraction * (recomputed.StdError ?? 0);
        return (stored.Status, stored.Currency, stored.Official) == (recomputed.Status, recomputed.Currency, recomputed.Official)
            && (stored.Value == recomputed.Value || Math.Abs(stored.Value - recomputed.Value ?? double.NaN) <= tolerance);
    }

    private static string Name(Figure figure) =>
        string.Join(' ', new[] { figure.Scope, figure.Id, figure.Measure, figure.RiskFactor, figure.Bucket }.OfType<string>());

    private static string Show(IEnumerable<Figure> figures) => string.Join(" and ", figures
        .Select(figure => $"{(figure.Value is { } value ? CellText.Text(value) : "no value")} ({figure.Status.ToText()})")
        .DefaultIfEmpty("nothing"));
}
