using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>
/// The random numbers of one batch. They depend on the seed and the grid, never on a quote. The most important are Sobol
/// coordinates; the others are one stratified sample, shuffled anew for each use.
/// </summary>
internal sealed class PathNoise(double[] times, int paths, int seed)
{
    private const int FirstBridgeDimension = 3;

    private readonly BrownianBridge _bridge = new(times);
    private SplitMix _random;

    /// <summary>Uniform draws for the state today, the time of its first move, and the first reference default.</summary>
    public double[] FirstState { get; } = new double[paths];

    public double[] FirstMove { get; } = new double[paths];

    public double[] FirstDefault { get; } = new double[paths];

    /// <summary>The signal's noise over each step.</summary>
    public double[][] Brownian { get; } = [.. times.Select(_ => new double[paths])];

    public double[] Normals { get; } = new double[paths];

    public double[] Uniforms { get; } = new double[paths];

    public SplitMix Fork() => _random.Fork();

    public void Draw(int batch)
    {
        _random = new SplitMix((ulong)(uint)seed << 32 | (uint)batch).Fork();
        Sobol.Fill(0, Fork(), FirstState);
        Sobol.Fill(1, Fork(), FirstMove);
        Sobol.Fill(2, Fork(), FirstDefault);
        Sobol.Fill(0, Fork(), Uniforms);
        FillNormals(0, Normals);
        for (var rank = 0; rank < times.Length; rank++)
        {
            var row = Brownian[_bridge.NodeOf(rank)];
            if (FirstBridgeDimension + rank < Sobol.Dimensions)
            {
                FillNormals(FirstBridgeDimension + rank, row);
            }
            else
            {
                _random.Shuffle(Normals);
                Normals.CopyTo(row, 0);
            }
        }

        _bridge.ToIncrements(Brownian);
    }

    public void Reshuffle()
    {
        _random.Shuffle(Normals);
        _random.Shuffle(Uniforms);
    }

    private void FillNormals(int dimension, Span<double> row)
    {
        Sobol.Fill(dimension, Fork(), row);
        foreach (ref var draw in row)
        {
            draw = Gaussian.Quantile(draw);
        }
    }
}
