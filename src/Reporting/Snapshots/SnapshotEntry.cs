using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>A sealed snapshot, as lists and events name it.</summary>
/// <param name="Sequence">The last batch that it knew of.</param>
/// <param name="Reason">Why the date was closed again.</param>
public sealed record SnapshotEntry(
    DateOnly Date, int Version, long Sequence, DateTime SealedAt, string Build, string? Reason, bool Outdated,
    string? OutdatedReason)
{
    public static SnapshotEntry Of(Close close) => new(
        close.Date, close.Version!.Value, close.Sequence, close.SealedAt!.Value, close.Build, close.Reason,
        close.Outdated is not null, close.Outdated);
}
