using System.Numerics.Tensors;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.CoCos;

/// <summary>Quadrature nodes for the distance to default on a report date, and what the report does at each.</summary>
internal sealed class ReportGrid
{
    private readonly double[] _breached;
    private readonly double[] _passed;

    public ReportGrid(FutureReports reports, Mesh mesh, double top)
    {
        // The chance of a breach is nearly a step, far narrower than a quarter's diffusion, so it gets panels of its own.
        double[] cuts = [.. from deviations in (double[])[-7, -3, 0, 3, 7]
                            select reports.Model.TriggerDistance(reports.TriggerRatio, deviations)];
        (Distances, var weights) = mesh.CutAt([.. cuts, .. reports.Kinks]).Over(0, top);
        _breached = [.. Distances.Zip(weights, (x, weight) => weight * reports.Model.BreachProbability(reports.TriggerRatio, x))];
        _passed = [.. weights.Zip(_breached, (weight, breached) => weight - breached)];
    }

    public double[] Distances { get; }

    /// <summary>Splits the density just before the report into what converts and what goes on.</summary>
    public (Masses Converted, Masses Unconverted) Split(double[] density) => (Times(density, _breached), Times(density, _passed));

    private Masses Times(double[] density, double[] weights)
    {
        var masses = new double[density.Length];
        TensorPrimitives.Multiply<double>(density, weights, masses);
        return new(Distances, masses);
    }
}
