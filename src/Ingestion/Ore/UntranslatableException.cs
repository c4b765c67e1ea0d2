using System.Diagnostics.CodeAnalysis;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>Thrown when a part of one of ORE's files is malformed, or has no counterpart in our tables.</summary>
internal sealed class UntranslatableException(string reason) : Exception(reason)
{
    /// <summary>The file and line of the element at fault, if one is.</summary>
    public string? Location { get; init; }

    public static void ThrowIf([DoesNotReturnIf(true)] bool condition, string reason)
    {
        if (condition)
        {
            throw new UntranslatableException(reason);
        }
    }
}
