namespace RiskPipeline.Shared.Messages;

// These are prompts to look for due work. The store holds the work, so losing or doubling one costs only time.

/// <summary>A batch of quotes or book rows has been stored.</summary>
public sealed record QuotesAccepted(long Sequence);

/// <summary>Live models have been refitted up to a batch.</summary>
public sealed record ModelCalibrated(long Sequence);

/// <summary>Live figures have been stored up to a batch.</summary>
public sealed record ResultsStored(long Sequence);

public sealed record CloseStarted(long Run);

public sealed record CloseCalibrated(long Run);

public sealed record CloseValued(long Run);

public sealed record SnapshotSealed(DateOnly Date, int Version);

/// <summary>Sent straight to a lane's queue by a consumer that leaves work behind, so that another process may take it.</summary>
public sealed record WorkDue(long Run);

/// <summary>A step threw, hung or crashed. This is what the error queue holds.</summary>
public sealed record UnitFaulted(long Run, DateOnly Date, string Unit, string Reason);
