using System.Numerics;
using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>How finely exposure is simulated. The same options and inputs give the same figures.</summary>
public sealed record SimulationOptions
{
    internal const int MinPathsPerBatch = 16;

    /// <summary>The default options: 1,024 paths and seed 1.</summary>
    public static SimulationOptions Default { get; } = new();

    /// <summary>The number of Monte Carlo paths. It must be a power of two, and at least 256.</summary>
    public int Paths { get; init; } = 1024;

    /// <summary>The seed of the random numbers.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The number of time steps a year. If null, there are 8 at first and fewer after two years.</summary>
    public double? StepsPerYear { get; init; }

    /// <summary>Paths come in at least this many independent batches, whose spread gives the standard error.</summary>
    internal int MinBatches { get; init; } = 16;

    /// <summary>Larger batches gain more from Sobol points, and smaller ones fit the processor's cache.</summary>
    internal int MaxPathsPerBatch { get; init; } = 256;

    /// <summary>The number of threads that share the batches. It changes no figure.</summary>
    internal int Threads { get; init; } = 1;

    internal int Batches => Paths / PathsPerBatch;

    internal int PathsPerBatch => Paths >= MinBatches * MinPathsPerBatch && BitOperations.IsPow2(Paths)
        ? Math.Min(Paths / MinBatches, MaxPathsPerBatch)
        : throw new OutOfDomainException($"the number of paths must be a power of two from 256, but is {Paths}");

    internal Range PathsOf(int batch) => new(batch * PathsPerBatch, (batch + 1) * PathsPerBatch);

    internal double[] BatchMeans(double[] byPath) =>
        [.. Enumerable.Range(0, Batches).Select(batch => TensorPrimitives.Average<double>(byPath.AsSpan(PathsOf(batch))))];
}
