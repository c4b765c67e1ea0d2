using System.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>On each path, the sum of the rows of the names still alive. Its cost grows with the defaults, not the book.</summary>
internal sealed class LivingBook(int paths, int states, GridNode first)
{
    private readonly PathTable _totals = new(paths, first.Total.Length);
    private readonly PathTable _alive = new(paths, first.Names.Length);
    private readonly double[] _allAlive = [.. first.Names.Select(_ => 1.0)];
    private readonly List<(int Path, int Name)> _defaults = new(paths * first.Names.Length);

    public void Restart()
    {
        _defaults.Clear();
        _alive.Fill(_allAlive);
    }

    public void MoveTo(GridNode node)
    {
        _totals.Fill(node.Total);
        foreach (var (path, name) in _defaults)
        {
            _totals.Subtract(path, node.Names[name]);
        }
    }

    public void Remove(int path, int name, GridNode node)
    {
        _defaults.Add((path, name));
        _alive[path, name] = 0;
        _totals.Subtract(path, node.Names[name]);
    }

    public bool IsAlive(int path, int name) => _alive[path, name] > 0;

    /// <summary>1 in the lanes where the name lives, else 0.</summary>
    public Vector<double> Alive(int block, int name) => _alive.Block(block)[name];

    public double StepHazard(int path, int state) => _totals[path, state];

    public ReadOnlySpan<Vector<double>> Total(int block, RowPart part) => _totals.Block(block).Slice((int)part * states, states);
}
