namespace RiskPipeline.Shared.Messages;

/// <summary>Live figures have been stored up to a batch.</summary>
public sealed record ResultsStored(long Sequence);

/// <summary>A close has become a snapshot, which never changes again.</summary>
public sealed record SnapshotSealed(DateOnly Date, int Version);

/// <summary>A step threw, hung or crashed. This message stays on a queue, for alerting.</summary>
public sealed record UnitFaulted(long Run, DateOnly Date, string Unit, string Reason);
