using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>On each path, the sum of the rows of the names still alive. Its cost grows with the defaults, not the book.</summary>
internal sealed class LivingBook(int paths, int names, RowLayout layout)
{
    private readonly PathTable _totals = new(paths, layout.Width);
    private readonly PathTable _alive = new(paths, names);
    private readonly double[] _allAlive = [.. Enumerable.Repeat(1.0, names)];
    private readonly List<int>[] _dead = [.. Enumerable.Range(0, paths).Select(_ => new List<int>())];
    private readonly double[] _row = new double[layout.Width];

    public void Restart()
    {
        Array.ForEach(_dead, dead => dead.Clear());
        _alive.Fill(_allAlive);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(GridNode node)
    {
        _totals.Fill(node.Total);
        for (var path = 0; path < paths; path++)
        {
            if (_dead[path].Count > 0)
            {
                node.Total.CopyTo(_row, 0);
                foreach (var name in Dead(path))
                {
                    RowLayout.Subtract(_row, node.Names[name]);
                }

                _totals.Write(path, _row);
            }
        }
    }

    public void Remove(int path, int name, GridNode node)
    {
        _dead[path].Add(name);
        _alive[path, name] = 0;
        _totals.Add(path, node.Names[name], times: -1);
    }

    /// <summary>Adds a row to one path, until the next node.</summary>
    public void Add(int path, ReadOnlySpan<double> row) => _totals.Add(path, row, times: 1);

    public ReadOnlySpan<int> Dead(int path) => CollectionsMarshal.AsSpan(_dead[path]);

    public bool IsAlive(int path, int name) => _alive[path, name] > 0;

    /// <summary>1 in the lanes where the name lives, else 0.</summary>
    public Vector<double> Alive(int block, int name) => _alive.Block(block)[name];

    public double Total(int path, RowPart part, int state) => _totals[path, layout.Start(part) + state];

    public ReadOnlySpan<Vector<double>> Total(int block, RowPart part) => layout.Of(_totals.Block(block), part);
}
