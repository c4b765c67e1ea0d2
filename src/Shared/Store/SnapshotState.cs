using System.Diagnostics.CodeAnalysis;

namespace RiskPipeline.Shared.Store;

/// <summary>What product control has decided about a snapshot. Its figures are the same in every state.</summary>
public enum SnapshotState
{
    /// <summary>Nobody has signed it off, and a correction may replace it with a new version.</summary>
    Open,

    /// <summary>It is the official close, and its date cannot be closed again.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is about a signature, and not about the sign of a number.")]
    Signed,

    /// <summary>It was signed off, and its date has since been unlocked.</summary>
    Reopened,

    /// <summary>It was made by mistake. It is read only by a request that names its version.</summary>
    Void,
}

/// <summary>Spells states as the store and the reports do.</summary>
public static class SnapshotStates
{
    public static string ToText(this SnapshotState state) => state.ToString().ToLowerInvariant();
}

/// <summary>The action that gave a snapshot its state.</summary>
/// <param name="Id">Its number in the audit log.</param>
public sealed record SnapshotDecision(long Id, string By, DateTime At, string? Reason);
