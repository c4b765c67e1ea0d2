using System.Runtime.CompilerServices;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>
/// The memory of the adjoints in one reverse sweep. A vector has adjoints only from the first operation that adds to them until
/// its own has passed them on. Their memory then serves another vector, so a sweep stays in the processor's cache.
/// </summary>
internal sealed class AdjointPool
{
    private const int None = -1;

    private readonly SimdBuffer _memory = new();

    // Memory is counted in rows of paths. For each vector's id, this is the row at which its adjoints start.
    private int[] _starts = [];

    // The free blocks of each size form a linked list. The first array is by size, and the second by a block's start.
    private int[] _firstFree = [];
    private int[] _nextFree = [];

    private int _usedRows;
    private int _width;

    /// <summary>Forgets all adjoints.</summary>
    /// <param name="vectors">The number of active vectors.</param>
    /// <param name="rows">Their rows in all.</param>
    /// <param name="width">The number of SIMD vectors in a row.</param>
    public void Restart(int vectors, int rows, int width)
    {
        if (_nextFree.Length <= Math.Max(rows, vectors))
        {
            var capacity = 2 * Math.Max(rows, vectors) + 1;
            _starts = new int[capacity];
            _firstFree = new int[capacity];
            _nextFree = new int[capacity];
        }

        _memory.Reserve(rows * width);
        _starts.AsSpan(0, vectors).Fill(None);
        _firstFree.AsSpan(0, rows + 1).Fill(None);
        _usedRows = 0;
        _width = width;
    }

    public bool Has(int id) => _starts[id] != None;

    /// <summary>A vector's adjoints, which are 0 when they are first asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Simd> Of(int id, int rows) => Has(id) ? Block(id, rows) : Cleared(id, rows);

    /// <summary>Gives memory to a vector that has no adjoints yet. The caller must write all of them.</summary>
    public Span<Simd> Allocate(int id, int rows)
    {
        if (_firstFree[rows] is var start and not None)
        {
            _firstFree[rows] = _nextFree[start];
            _starts[id] = start;
        }
        else
        {
            _starts[id] = _usedRows;
            _usedRows += rows;
        }

        return Block(id, rows);
    }

    /// <summary>Gives one vector's adjoints to another of the same size that has none yet, without a copy.</summary>
    public void Move(int from, int to)
    {
        _starts[to] = _starts[from];
        _starts[from] = None;
    }

    /// <summary>Frees the memory of a vector's adjoints, if it still has them.</summary>
    public void Release(int id, int rows)
    {
        if (_starts[id] is var start and not None)
        {
            _nextFree[start] = _firstFree[rows];
            _firstFree[rows] = start;
            _starts[id] = None;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Simd> Block(int id, int rows) => _memory.Slice(_starts[id] * _width, rows * _width);

    private Span<Simd> Cleared(int id, int rows)
    {
        var adjoints = Allocate(id, rows);
        SimdRows.Fill(adjoints, Simd.Zero);
        return adjoints;
    }
}
