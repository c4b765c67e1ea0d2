namespace RiskPipeline.Quant.Tests;

/// <summary>Seeds and draws for property tests.</summary>
public static class Seeded
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();
}
