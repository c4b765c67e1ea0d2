using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Diagnostics.CodeAnalysis;
using Microsoft.EntityFrameworkCore;

namespace RiskPipeline.Shared.Store.Schema;

/// <summary>An entry of the audit log, other than a batch of inputs.</summary>
[Table("actions")]
[Index(nameof(Date))]
public sealed record ActionRow(
    [property: Key] long Id, DateTime At, string Actor, string Credential, string Action, DateOnly? Date, int? Version,
    string? Subject, string? Detail, string? Reason, long Sequence);

/// <summary>An input that waits, or waited, for a second person.</summary>
/// <param name="Id">The action that asked for it.</param>
/// <param name="Cells">The row's cells, as a JSON object.</param>
/// <param name="DecisionId">The action that approved or rejected it.</param>
[Table("approval_requests")]
public sealed record ApprovalRequestRow([property: Key] long Id, string TableName, string Cells, long? DecisionId);

/// <summary>How the corrections up to a batch would change one value of a signed snapshot. The rows are replaced.</summary>
[Table("pending_effects")]
[PrimaryKey(nameof(Run), nameof(Position))]
[SuppressMessage("Naming", "CA1720", Justification = "It is the figure that was signed off.")]
public sealed record PendingEffectRow(
    long Run, int Position, long Sequence, string Scope, string Id, string Measure, double? Signed, double? Corrected,
    double? Effect, string Currency, string Status, string? Reason);

/// <summary>One line of a price verification.</summary>
/// <param name="ActionId">The action that made the verification.</param>
[Table("verification_lines")]
[PrimaryKey(nameof(ActionId), nameof(Position))]
public sealed record PriceDifferenceRow(
    long ActionId, int Position, string Level, string Id, string? Quote, string Measure, double? Desk, double? Independent,
    double? Difference, double? Tolerance, string Result, double? Reserve, string Currency, string Status, string? Reason);
