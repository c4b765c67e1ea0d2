using System.Numerics;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>A row of figures for each path. Neighbouring paths form a block, and share the lanes of its vectors.</summary>
internal sealed class PathTable(int paths, int width)
{
    private readonly Vector<double>[] _vectors = new Vector<double>[paths / Vector<double>.Count * width];

    public int Blocks { get; } = paths / Vector<double>.Count;

    public ref double this[int path, int column] =>
        ref MemoryMarshal.Cast<Vector<double>, double>(Block(path / Vector<double>.Count)[column..])[path % Vector<double>.Count];

    public Span<Vector<double>> Block(int block) => _vectors.AsSpan(block * width, width);

    /// <summary>Gives every path the same row.</summary>
    public void Fill(ReadOnlySpan<double> row)
    {
        var first = Block(0);
        for (var column = 0; column < first.Length; column++)
        {
            first[column] = new(row[column]);
        }

        for (var filled = width; filled < _vectors.Length; filled *= 2)
        {
            Array.Copy(_vectors, 0, _vectors, filled, Math.Min(filled, _vectors.Length - filled));
        }
    }

    public void Clear() => Array.Clear(_vectors);

    public void Read(int path, Span<double> row)
    {
        var (block, lane) = Math.DivRem(path, Vector<double>.Count);
        var figures = MemoryMarshal.Cast<Vector<double>, double>(Block(block));
        for (var column = 0; column < row.Length; column++)
        {
            row[column] = figures[column * Vector<double>.Count + lane];
        }
    }

    public void Add(int path, ReadOnlySpan<double> row, double times)
    {
        var (block, lane) = Math.DivRem(path, Vector<double>.Count);
        var inLane = Vector.ConditionalSelect(Vector.Equals(Vector<double>.Indices, new(lane)), new Vector<double>(times), default);
        var totals = Block(block)[..row.Length];
        for (var column = 0; column < totals.Length; column++)
        {
            totals[column] = Vector.MultiplyAddEstimate(inLane, new(row[column]), totals[column]);
        }
    }
}
