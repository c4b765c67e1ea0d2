using MathNet.Numerics.Statistics;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>A figure with its standard error.</summary>
internal sealed record Estimate(double Value, double StdError)
{
    public static Estimate Zero { get; } = new(0, 0);

    /// <summary>The figure from each independent batch of paths. There are none if it was not simulated.</summary>
    public IReadOnlyList<double> Batches { get; init; } = [];

    /// <summary>The change from a figure on the same paths, with the standard error of that change.</summary>
    public Estimate Less(Estimate before)
    {
        // If one of the two has no sampling noise, the change has the other's error.
        var error = Batches.Count > 1 && before.Batches.Count > 1
            ? ErrorOfMean([.. Batches.Zip(before.Batches, (now, was) => now - was)])
            : Math.Max(StdError, before.StdError);
        return new(Value - before.Value, error);
    }

    public static double ErrorOfMean(IReadOnlyList<double> batches) =>
        batches.Count > 1 ? batches.StandardDeviation() / Math.Sqrt(batches.Count) : 0;
}
