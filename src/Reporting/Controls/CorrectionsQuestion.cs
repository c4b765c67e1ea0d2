using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Provenance;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Controls;

/// <summary>The <c>corrections</c> command and route: what has changed since a snapshot, and its effect in money.</summary>
internal sealed class CorrectionsQuestion() : Question(
    "corrections",
    "List the corrections that have come since a snapshot, and what closing its date again would change.",
    ReportRequest.SnapshotParameters)
{
    private const int MaxInputsShown = 25;

    private static readonly string[] Columns =
        ["date", "version", "scope", "id", "measure", "signed", "corrected", "effect", "currency", "status", "reason"];

    internal override bool Revalues => true;

    public override Answer Ask(ReportRequest request)
    {
        var archive = request.Archive;
        var source = request.ResolveSnapshot();
        var snapshot = source.Close!;
        var corrected = PendingEffects.Corrected(archive, snapshot);

        // This also brings up to date the mark by which the views know that a snapshot is outdated.
        archive.Outdated.Snapshots();
        if (archive.Outdated.Changes(snapshot) is not { } changes)
        {
            return new($"No correction is pending for {source}", Columns, [], []);
        }

        var effects = PendingEffects.Of(archive, source, corrected, request.Threads);
        if (snapshot.State == SnapshotState.Signed)
        {
            PendingEffects.Store(archive.Database, snapshot, corrected.AsOf.Sequence, effects);
        }

        return new(
            $"Pending for {source}; {changes}",
            Columns,
            effects.Select<ValueChange, object?[]>(effect => [snapshot.Date, snapshot.Version, .. PendingEffects.Cells(effect)]),
            Sections(new Differences(archive.Database, source, corrected), effects));
    }

    private static IEnumerable<Section> Sections(Differences differences, List<ValueChange> effects)
    {
        var inputs = differences.OfInputs().Where(input => input.Section != Tolerance.Tolerances.Name).ToList();
        object? Shown(Difference input, object? cell) => cell switch
        {
            double value => DisplayTable.Exact(value),
            _ => input.Item == Difference.WholeRow ? null : cell,
        };

        var table = DisplayTable.Of(
            "Corrections",
            ["Table", "Id", "Item", "Part", "Before", "After", "From", "By", "Note"],
            inputs.Where(input => input.Section != QuoteOverride.QuoteOverrides.Name).Take(MaxInputsShown).Select(input => new[]
            {
                input.Section, input.Id, input.Item, $"{input.RiskFactor} {input.Bucket}".Trim(), Shown(input, input.Before),
                Shown(input, input.After), input.Origin.ToString(), input.Origin.Actor, input.Note,
            }));
        yield return inputs.Count > MaxInputsShown ? table with { Footnote = $"{MaxInputsShown} of {inputs.Count}." } : table;
        yield return DisplayTable.Of(
            "Effect",
            ["Scope", "Id", "Measure", "Snapshot", "Corrected", "Effect", "", "Status", "Why"],
            effects.Where(effect => effect.Difference.Scope != Scope.Counterparty)
                .Where(effect => effect.Difference.Measure is not (Measure.Bccva or Measure.RiskyPv))
                .Select(PendingEffects.Cells));
    }
}
