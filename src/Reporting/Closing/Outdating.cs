using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Closing;

/// <summary>A snapshot is outdated when something that it read now reads differently for its date.</summary>
public sealed class Outdating(Database database, Evaluators evaluators, StepCatalog steps)
{
    /// <summary>What has changed since the snapshot's cut, or null if nothing has.</summary>
    public string? Changes(Close snapshot)
    {
        var sequence = database.Read(Head.Read).Sequence;
        return sequence == snapshot.Sequence
            ? null
            : Changes(snapshot, evaluators.Reader(snapshot.Cut with { Sequence = sequence }));
    }

    internal string? ReasonToCloseAgain(Close snapshot, CutReader now) =>
        Changes(snapshot, now)
        ?? (snapshot.Build != steps.Build ? $"the build changed from {snapshot.Build} to {steps.Build}" : null)
        ?? (database.Read(session => Outcomes.Faults(session, snapshot.Id)) is [_, ..] faults
            ? $"retrying {Names.Some(faults.Select(fault => fault.Unit))}"
            : null);

    private string? Changes(Close snapshot, CutReader now)
    {
        if (now.Cut.Sequence == snapshot.Sequence)
        {
            return null;
        }

        var then = evaluators.Reader(snapshot.Cut);
        var changed = database.Read(session => Outcomes.Reads(session, snapshot.Id))
            .Where(topic => !then.Agrees(now, topic))
            .OrderBy(topic => topic.Subject == "").ThenBy(topic => topic.ToString(), StringComparer.Ordinal)
            .Select(Describe).Distinct().ToList();
        return changed.Count == 0 ? null : $"changed: {Names.Some(changed)}";
    }

    private static string Describe(Topic topic)
    {
        var what = QuoteFamily.Of(topic) is var (family, _) ? $"{family.Name} quotes" : topic.Kind.Replace('-', ' ');
        return topic.Subject == "" ? what : $"{what} of {topic.Subject}";
    }
}
