using System.Numerics;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>A running sum for each path of every batch.</summary>
internal sealed class PathSums(IExposureModel model)
{
    public double[] ByPath { get; } = new double[model.Batches * model.PathsPerBatch];

    public Span<Vector<double>> Of(int batch) =>
        MemoryMarshal.Cast<double, Vector<double>>(ByPath.AsSpan(batch * model.PathsPerBatch, model.PathsPerBatch));
}
