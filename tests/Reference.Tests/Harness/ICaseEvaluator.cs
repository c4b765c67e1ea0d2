using System.Text.Json;

namespace RiskPipeline.Reference.Tests.Harness;

/// <summary>Computes the cases of one kind. Every class that implements this is found and used.</summary>
internal interface ICaseEvaluator
{
    string Kind { get; }

    IEnumerable<Comparison> Compare(JsonElement referenceCase);
}

internal sealed record Comparison(string Name, double Actual, double Expected, double Tolerance)
{
    public bool Agrees => Name.EndsWith("_at_most", StringComparison.Ordinal)
        ? Actual <= Expected + Tolerance
        : Math.Abs(Actual - Expected) <= Tolerance;

    public override string ToString() => $"{Name}: got {Actual:R}, expected {Expected:R} within {Tolerance:G3}";
}
