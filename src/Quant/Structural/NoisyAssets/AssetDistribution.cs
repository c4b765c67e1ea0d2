using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>The market's distribution of a firm's distance to default, x = ln(V/K).</summary>
internal abstract record AssetDistribution
{
    /// <summary>The distribution as probability masses on the quadrature nodes of a mesh.</summary>
    internal abstract Masses On(Mesh mesh);

    /// <summary>The slope of the density at x = 0.</summary>
    internal abstract double SlopeAtBarrier(Mesh mesh);
}

/// <summary>The distribution under full information, where the distance is known.</summary>
internal sealed record PointDistribution(double Distance) : AssetDistribution
{
    public double Distance { get; } = Require.Positive(Distance, "the log of assets over the default barrier");

    internal override Masses On(Mesh mesh) => new([Distance], [1]);

    internal override double SlopeAtBarrier(Mesh mesh) => 0;
}

/// <summary>A distribution with a density.</summary>
internal abstract record DensityDistribution : AssetDistribution
{
    /// <summary>
    /// A distribution is truncated this many standard deviations from its centre, where less than 1e-18 is left.
    /// </summary>
    private protected const int Tail = 9;

    /// <summary>The increasing edges of quadrature panels that resolve the density. The density is 0 outside them.</summary>
    internal abstract double[] Edges();

    /// <summary>The log density at each distance, up to an additive constant.</summary>
    internal abstract double[] LogDensity(double[] distances);

    /// <summary>
    /// This distribution times exp(exponent(x)), normalised. It serves for a Bayes update and for a fit to a quote.
    /// </summary>
    internal DensityDistribution Tilted(Func<double[], double[]> exponent) => new TiltedDistribution(this, exponent);

    internal override Masses On(Mesh mesh) => Discretise(mesh).Masses.Normalised();

    internal override double SlopeAtBarrier(Mesh mesh)
    {
        var (masses, logScale) = Discretise(mesh);
        const double NearBarrier = 1e-12;
        return Edges()[0] > 0 ? 0 : Math.Exp(LogDensity([NearBarrier])[0] - logScale) / masses.Total / NearBarrier;
    }

    /// <summary>
    /// The unnormalised masses on a mesh, divided by exp(LogScale) so that they neither overflow nor underflow.
    /// </summary>
    private (Masses Masses, double LogScale) Discretise(Mesh mesh)
    {
        var edges = Edges();
        var (nodes, weights) = mesh.CutAt(edges).Over(edges[0], edges[^1]);
        var logs = LogDensity(nodes);
        var peak = logs.Max();
        return (new(nodes, [.. weights.Select((weight, i) => weight * Math.Exp(logs[i] - peak))]), peak);
    }

    private sealed record TiltedDistribution(DensityDistribution Prior, Func<double[], double[]> Exponent) : DensityDistribution
    {
        // A tilt can sharpen the density, so each panel is halved.
        internal override double[] Edges()
        {
            var edges = Prior.Edges();
            return [.. edges.Concat(edges.Zip(edges[1..], (low, high) => (low + high) / 2)).Order()];
        }

        internal override double[] LogDensity(double[] distances)
        {
            var logs = Prior.LogDensity(distances);
            TensorPrimitives.Add<double>(logs, Exponent(distances), logs);
            return logs;
        }
    }
}
