using System.Numerics;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>How finely exposure is simulated. The same options and inputs give the same figures.</summary>
public sealed record SimulationOptions
{
    private const int FewestBatches = 16;
    private const int LargestBatch = 1024;

    public static SimulationOptions Default { get; } = new();

    /// <summary>A power of two, from 256.</summary>
    public int Paths { get; init; } = 1024;

    public int Seed { get; init; } = 1;

    /// <summary>By default the model chooses.</summary>
    public double? StepsPerYear { get; init; }

    /// <summary>Paths come in independent batches, whose spread gives the standard error.</summary>
    internal int PathsPerBatch => Paths >= 256 && BitOperations.IsPow2(Paths)
        ? Math.Min(Paths / FewestBatches, LargestBatch)
        : throw new OutOfDomainException($"the number of paths must be a power of two from 256, but is {Paths}");
}
