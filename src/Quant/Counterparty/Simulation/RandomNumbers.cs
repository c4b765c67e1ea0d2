using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Simulation;

/// <summary>
/// The random numbers of one batch of paths. Each stream has a key, from the name of its factor. It depends on that key, the seed
/// and the grid alone, so neither a quote nor a new trade reshuffles it.
/// </summary>
/// <remarks>
/// Each key takes scrambled Sobol points in an order of its own, which makes the keys independent however many there are. That is
/// Latin supercube sampling (Owen, 1998).
/// </remarks>
internal sealed class RandomNumbers(TimeGrid grid, int paths, int seed)
{
    private const int PoolRows = 16;
    private const int QuantileCells = 1 << 12;

    // The quantile function bends too much to interpolate in this many cells at either end.
    private const int TailCells = 32;

    private static readonly double[] Quantiles =
        [.. Enumerable.Range(0, QuantileCells).Select(cell => Gaussian.Quantile((double)cell / QuantileCells))];

    // Each row of a pool is a stratified sample in random order. It is written twice, so that it can be read from any offset.
    private readonly double[] _uniformPool = new double[PoolRows * 2 * paths];
    private readonly double[] _normalPool = new double[PoolRows * 2 * paths];
    private readonly Dictionary<ulong, (ulong Round, double[][] Increments)> _motions = [];
    private readonly Dictionary<int, BrownianBridge> _bridges = [];
    private readonly double[] _points = new double[paths];
    private ulong _round;

    public void StartBatch(int batch)
    {
        _round = (ulong)(uint)seed << 32 | (uint)batch;
        var random = SplitMix.For("pool", _round);
        for (var start = 0; start < _uniformPool.Length; start += 2 * paths)
        {
            var uniforms = _uniformPool.AsSpan(start, paths);
            var normals = _normalPool.AsSpan(start, paths);
            Stratify(ref random, uniforms);
            ToNormals(uniforms, normals);
            uniforms.CopyTo(_uniformPool.AsSpan(start + paths));
            normals.CopyTo(_normalPool.AsSpan(start + paths));
        }
    }

    /// <summary>Stratified uniform draws, which are independent of those of every other key and time step.</summary>
    public ReadOnlySpan<double> Uniforms(ulong key, int step) => FromPool(_uniformPool, key, step);

    /// <summary>Stratified standard normal draws, which are independent in the same way.</summary>
    public ReadOnlySpan<double> Normals(ulong key, int step) => FromPool(_normalPool, key, step);

    /// <summary>A uniform integer from 0 to limit − 1.</summary>
    public int Integer(ulong key, int step, int limit) => Stream(key + (ulong)step).UniformInteger(limit);

    public SplitMix Stream(ulong key) => SplitMix.For(key, _round);

    /// <summary>One coordinate of a key's Sobol points.</summary>
    public double[] SobolPoints(ulong key, int dimension)
    {
        var points = new double[paths];
        FillSobol(key, dimension, Order(key), points);
        return points;
    }

    /// <summary>A Brownian motion's increments in each time step, each divided by its standard deviation.</summary>
    /// <param name="firstDimension">The first Sobol coordinate of the key that is not used for something else.</param>
    public double[][] Increments(ulong key, int steps, int firstDimension = 0)
    {
        if (_motions.TryGetValue(key, out var motion) && motion.Round == _round)
        {
            return motion.Increments;
        }

        var rows = motion.Increments ?? [.. Enumerable.Range(0, steps).Select(_ => new double[paths])];
        var bridge = _bridges.GetValueOrDefault(steps) ?? (_bridges[steps] = new(grid.Times[..steps]));
        var order = Order(key);
        for (var rank = 0; rank < steps; rank++)
        {
            var row = rows[bridge.NodeOf(rank)];
            if (firstDimension + rank < Sobol.Dimensions)
            {
                FillSobol(key, firstDimension + rank, order, row);
                ToNormals(row, row);
            }
            else
            {
                Normals(~key, rank).CopyTo(row);
            }
        }

        bridge.ToIncrements(rows);
        for (var step = 0; step < steps; step++)
        {
            TensorPrimitives.Multiply(rows[step], 1 / Math.Sqrt(grid.Elapsed(step)), rows[step]);
        }

        _motions[key] = (_round, rows);
        return rows;
    }

    private static void Stratify(ref SplitMix random, Span<double> uniforms)
    {
        for (var stratum = 0; stratum < uniforms.Length; stratum++)
        {
            uniforms[stratum] = (stratum + random.Uniform()) / uniforms.Length;
        }

        random.Shuffle(uniforms);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToNormals(ReadOnlySpan<double> uniforms, Span<double> normals)
    {
        var quantiles = Quantiles;
        for (var path = 0; path < uniforms.Length; path++)
        {
            var position = uniforms[path] * QuantileCells;
            var cell = double.ConvertToIntegerNative<int>(position);
            normals[path] = cell is < TailCells or >= QuantileCells - TailCells
                ? Gaussian.Quantile(uniforms[path])
                : double.Lerp(quantiles[cell], quantiles[cell + 1], position - cell);
        }
    }

    private ReadOnlySpan<double> FromPool(double[] pool, ulong key, int step)
    {
        var (row, offset) = Math.DivRem(Integer(key, step, PoolRows * paths), paths);
        return pool.AsSpan(2 * row * paths + offset, paths);
    }

    private int[] Order(ulong key)
    {
        int[] order = [.. Enumerable.Range(0, paths)];
        Stream(key - 1).Shuffle<int>(order);
        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSobol(ulong key, int dimension, int[] order, double[] uniforms)
    {
        Sobol.Fill(dimension, Stream(key - 2 - (ulong)dimension), _points);
        for (var path = 0; path < uniforms.Length; path++)
        {
            uniforms[path] = _points[order[path]];
        }
    }
}
