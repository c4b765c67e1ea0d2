using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using Microsoft.EntityFrameworkCore;

namespace RiskPipeline.Shared.Store.Schema;

/// <summary>A unit of the live run, which is run 0, or of a close that is under way.</summary>
/// <param name="DueSince">The first batch that its outcome may not reflect, or null if the unit is not pending.</param>
/// <param name="Crashes">How often it has been run after a redelivery, and has not ended.</param>
/// <param name="Sends">How often it has been sent to its queue since it became pending.</param>
/// <param name="SentAt">When it was last sent, in milliseconds since 1970.</param>
[Table("units")]
[PrimaryKey(nameof(Run), nameof(Unit))]
internal sealed record UnitRow(
    long Run, string Unit, int Stage, long? DueSince, int Crashes, long? ValuedAt, string? ReadsDigest, int Sends, long SentAt);

/// <summary>Records that a live unit read an input key, so that a change to the key makes the unit pending.</summary>
[Table("readers")]
[PrimaryKey(nameof(Topic), nameof(Unit))]
[Index(nameof(Unit))]
internal sealed record ReaderRow(string Topic, string Unit);

/// <summary>The single row that each check of readiness changes.</summary>
[Table("write_tests")]
internal sealed record WriteTestRow([property: Key] int Id, long Count);

/// <summary>
/// A unit's fitted parameters, or its figures, with its caveats and the input keys that it read. All four are JSON.
/// </summary>
/// <param name="Revision">A random number, by which a reader sees that the row has been replaced.</param>
[Table("outcomes")]
[PrimaryKey(nameof(Run), nameof(Unit))]
internal sealed record OutcomeRow(
    long Run,
    string Unit,
    long Revision,
    DateOnly Date,
    long Sequence,
    string? Fit,
    int? FitFormat,
    string? Figures,
    string Caveats,
    string Reads,
    bool Faulted);

/// <summary>A close, which is the run with its id. It has a version, and is a snapshot, once it is sealed.</summary>
/// <param name="Outdated">What had changed among its inputs by the batch <paramref name="CheckedAt"/>.</param>
/// <param name="Announced">Whether the broker has confirmed the message that tells subscribers of it.</param>
/// <param name="State">A <see cref="SnapshotState"/> in lower case. A close that was cancelled is void.</param>
/// <param name="DecisionId">The action that gave it its state.</param>
/// <param name="AnnouncedDecisionId">The last such action of which subscribers have been told.</param>
[Table("closes")]
[Index(nameof(Date), nameof(Version), IsUnique = true)]
internal sealed record CloseRow(
    [property: Key] long Id,
    DateOnly Date,
    int? Version,
    long Sequence,
    string Build,
    string Processor,
    string Settings,
    string? Reason,
    DateTime StartedAt,
    DateTime? SealedAt,
    long CheckedAt,
    string? Outdated, bool Announced,
    string State, long? DecisionId, long AnnouncedDecisionId);

/// <summary>A sample of a live total or of a netting set's figure.</summary>
[Table("history")]
[PrimaryKey(nameof(SampledAt), nameof(Scope), nameof(Id), nameof(Measure))]
public sealed record HistoryRow(
    DateTime SampledAt, string Scope, string Id, string Measure, DateOnly Date, double? Value, string? Currency, string Status);

/// <summary>One trade, netting set, name or total of a snapshot. The last three columns are JSON.</summary>
/// <param name="Subject">The id, in the spelling by which it is matched.</param>
/// <param name="Figures">Its official figures that have no risk factor and no bucket, by measure.</param>
/// <param name="Units">The units whose outcomes hold any of its figures.</param>
[Table("summaries")]
[PrimaryKey(nameof(Run), nameof(Scope), nameof(Subject))]
internal sealed record SummaryRow(
    long Run, string Scope, string Subject, string Id, string Status, string? Reason, string Terms, string Figures, string Units);
