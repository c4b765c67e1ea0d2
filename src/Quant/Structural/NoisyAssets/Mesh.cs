using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>The panels that a quadrature over the distance to default needs for the function that it integrates.</summary>
/// <param name="Width">The maximum width of a panel.</param>
/// <param name="Cuts">Distances at which a panel must end.</param>
internal sealed record Mesh(double Width, IReadOnlyList<double> Cuts)
{
    private const int Order = 10;
    private const double PanelStdDevs = 4;
    private const double MaxPanels = 1e4;

    /// <summary>
    /// The mesh for what happens to a firm over a given time or more. Panels narrow towards the absorbing barrier, where
    /// survival over a few days is nearly a step.
    /// </summary>
    public static Mesh For(Firm firm, double time, double barrier = 0) => For(firm.Volatility, time, barrier);

    /// <summary>The same mesh for any Brownian motion of a given volatility.</summary>
    public static Mesh For(double volatility, double time, double barrier = 0)
    {
        var width = PanelStdDevs * volatility * Math.Sqrt(time);
        return new(width, [barrier, barrier + width / 16, barrier + width / 4]);
    }

    public Mesh CutAt(IEnumerable<double> cuts) => this with { Cuts = [.. Cuts, .. cuts] };

    /// <summary>Gauss-Legendre nodes and weights between two distances.</summary>
    public (double[] Nodes, double[] Weights) Over(double low, double high)
    {
        List<double> edges = [low];
        foreach (var cut in Cuts.Where(cut => cut > low && cut < high).Append(high).Order())
        {
            var start = edges[^1];
            var panels = Math.Ceiling((cut - start) / Width);
            Require.That(panels < MaxPanels, "the asset volatility is too small beside the range of asset values to be covered");
            edges.AddRange(Enumerable.Range(1, (int)panels).Select(i => i == panels ? cut : start + (cut - start) * i / panels));
        }

        return GaussLegendre.Panels([.. edges], Order);
    }
}
