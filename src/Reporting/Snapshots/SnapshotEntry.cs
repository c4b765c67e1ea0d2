using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>A sealed snapshot, as lists and events name it.</summary>
/// <param name="Sequence">The last batch that it knew of.</param>
/// <param name="Reason">Why the date was closed again.</param>
public sealed record SnapshotEntry(
    DateOnly Date, int Version, long Sequence, DateTime SealedAt, string Build, string? Reason, bool Outdated,
    string? OutdatedReason)
{
    public SnapshotState State { get; init; }

    /// <summary>Who signed it off, reopened it or voided it, or null while it is open.</summary>
    public string? DecidedBy { get; init; }

    public DateTime? DecidedAt { get; init; }

    public string? DecisionReason { get; init; }

    public static SnapshotEntry Of(Close close) => new(
        close.Date, close.Version!.Value, close.Sequence, close.SealedAt!.Value, close.Build, close.Reason,
        close.Outdated is not null, close.Outdated)
    {
        State = close.State,
        DecidedBy = close.Decision?.By,
        DecidedAt = close.Decision?.At,
        DecisionReason = close.Decision?.Reason,
    };
}
