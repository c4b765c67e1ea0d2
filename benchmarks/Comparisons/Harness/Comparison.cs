namespace RiskPipeline.Comparisons.Harness;

/// <summary>One model family's comparisons. Every class that has this interface is run.</summary>
internal interface IComparisons
{
    IEnumerable<Comparison> Run();
}

/// <summary>Our method against a baseline, on one thread and at equal error.</summary>
/// <param name="Target">The ratio of the baseline's time to ours that we aim for.</param>
internal sealed record Comparison(string Name, Timed Ours, Timed Baseline, double Target)
{
    /// <summary>How far the answers may lie apart. A comparison of different answers fails the run.</summary>
    public required double Tolerance { get; init; }

    /// <summary>The settings of both sides, and how their errors were made equal.</summary>
    public required string Method { get; init; }

    public double Ratio => Baseline.Seconds / Ours.Seconds;

    public bool Agrees => Math.Abs(Ours.Answer - Baseline.Answer) <= Tolerance;
}
