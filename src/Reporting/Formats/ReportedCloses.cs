using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Formats;

/// <summary>What one report needs to know of its snapshots beside their figures.</summary>
internal sealed class ReportedCloses(SnapshotReader snapshots, OutdatedSnapshots outdated, Evaluators evaluators)
{
    private readonly Dictionary<(DateOnly, int?), string?> _changes = [];

    /// <summary>The inputs that have changed since a snapshot was sealed, or null if it is up to date.</summary>
    public string? Changes(DateOnly date, int? version)
    {
        if (!_changes.TryGetValue((date, version), out var changes))
        {
            changes = outdated.Changes(Find(date, version));
            _changes[(date, version)] = changes;
        }

        return changes;
    }

    public RankingRates Rates(Snapshot day, IEnumerable<string?> currencies) =>
        new(currencies, () => evaluators.Fresh(Find(day.Date, day.Version).AsOf));

    private Close Find(DateOnly date, int? version) => snapshots.Find(SnapshotChoice.On(date, version))[0];
}
