using MassTransit;

namespace RiskPipeline.Shared.Messages;

/// <summary>
/// Tells a consumer to look for due work. The store holds the work, so losing or doubling a prompt costs only time.
/// </summary>
[ExcludeFromTopology]
public interface IPrompt
{
    /// <summary>The close that it is about, or 0 for the live run.</summary>
    long Run { get; }
}

/// <summary>A prompt about the live run, which is needless once its batch has been seen.</summary>
[ExcludeFromTopology]
public abstract record LivePrompt(long Sequence) : IPrompt
{
    long IPrompt.Run => Store.Outcomes.LiveRun;
}

/// <summary>A batch of quotes or book rows has been stored.</summary>
public sealed record QuotesAccepted(long Sequence) : LivePrompt(Sequence);

/// <summary>Live models have been refitted up to a batch.</summary>
public sealed record ModelCalibrated(long Sequence) : LivePrompt(Sequence);

/// <summary>Live figures have been stored up to a batch.</summary>
public sealed record ResultsStored(long Sequence) : LivePrompt(Sequence);

public sealed record CloseStarted(long Run) : IPrompt;

public sealed record CloseCalibrated(long Run) : IPrompt;

public sealed record CloseValued(long Run) : IPrompt;

public sealed record SnapshotSealed(DateOnly Date, int Version);

/// <summary>Sent straight to one queue: by its consumer when it leaves work behind, and by the sweep.</summary>
public sealed record WorkDue(long Run) : IPrompt;

/// <summary>A step threw, hung or crashed. This is what the error queue holds.</summary>
public sealed record UnitFaulted(long Run, DateOnly Date, string Unit, string Reason);
