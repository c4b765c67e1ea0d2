using System.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>On each path, the sum of the rows of the names still alive. Its cost grows with the defaults, not the book.</summary>
internal sealed class LivingBook(int paths, int names, RowLayout layout)
{
    private readonly PathTable _totals = new(paths, layout.Width);
    private readonly PathTable _alive = new(paths, names);
    private readonly double[] _allAlive = [.. Enumerable.Repeat(1.0, names)];

    public List<(int Path, int Name)> Defaults { get; } = [];

    public void Restart()
    {
        Defaults.Clear();
        _alive.Fill(_allAlive);
    }

    public void MoveTo(GridNode node)
    {
        _totals.Fill(node.Total);
        foreach (var (path, name) in Defaults)
        {
            _totals.Add(path, node.Names[name], times: -1);
        }
    }

    public void Remove(int path, int name, GridNode node)
    {
        Defaults.Add((path, name));
        _alive[path, name] = 0;
        _totals.Add(path, node.Names[name], times: -1);
    }

    /// <summary>Adds a row to one path, until the next node.</summary>
    public void Add(int path, ReadOnlySpan<double> row) => _totals.Add(path, row, times: 1);

    public bool IsAlive(int path, int name) => _alive[path, name] > 0;

    /// <summary>1 in the lanes where the name lives, else 0.</summary>
    public Vector<double> Alive(int block, int name) => _alive.Block(block)[name];

    public double Total(int path, RowPart part, int state) => _totals[path, layout.Start(part) + state];

    public ReadOnlySpan<Vector<double>> Total(int block, RowPart part) => layout.Of(_totals.Block(block), part);
}
