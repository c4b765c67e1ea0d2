using System.Numerics;
using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>One trade of a book, for the allocation.</summary>
/// <param name="Known">Its amounts that depend on no name.</param>
internal sealed record BookedTrade(Payment[] Known)
{
    /// <summary>For a CDS: its name's place among the book's positions, and its own flows.</summary>
    public (int Name, Position Flows)? Swap { get; init; }

    /// <summary>For a tranche: its place among the book's.</summary>
    public int? Tranche { get; init; }
}

/// <summary>
/// Every close-out amount is linear in the rows of the living names. So given a loading on each entry of a path's total row,
/// a trade's part is its own row times the loadings of the paths on which its name lives.
/// </summary>
internal sealed class TradeAttribution
{
    private readonly FilterPaths _paths;
    private readonly double[][][] _rows;
    private readonly double[][] _byName;
    private readonly double[] _total;
    private readonly double[] _ofPath;

    public TradeAttribution(FilterPaths paths)
    {
        var (grid, width) = (paths.Grid, paths.Grid.Layout.Width);
        _paths = paths;
        _rows = [.. paths.Book.Trades.Select(trade => trade.Swap is var (_, flows) ? grid.Rows.Of(flows) : [])];
        _byName = [.. paths.Book.Positions.Select(_ => new double[width])];
        (_total, _ofPath, Loadings) = (new double[width], new double[width], new(paths.Count, width));
    }

    public PathTable Loadings { get; }

    public void Clear()
    {
        Loadings.Clear();
        Array.ForEach(_byName, Array.Clear);
    }

    /// <summary>Loads a part of one name's own row, on paths where it lives.</summary>
    public void LoadName(int name, RowPart part, int state, Vector<double> loading) =>
        _byName[name][_paths.Grid.Layout.Start(part) + state] += Vector.Sum(loading);

    public void AddTo(Span<double> byTrade, int cell)
    {
        Loadings.Sum(_total);
        for (var path = 0; path < _paths.Count; path++)
        {
            if (_paths.Living.Dead(path) is { IsEmpty: false } dead)
            {
                Loadings.Read(path, _ofPath);
                foreach (var name in dead)
                {
                    RowLayout.Subtract(_byName[name], _ofPath);
                }
            }
        }

        var (grid, trades) = (_paths.Grid, _paths.Book.Trades);
        for (var index = 0; index < trades.Count; index++)
        {
            var trade = trades[index];
            byTrade[index] += trade.Swap is var (name, _) ? OfSwap(_rows[index][cell], name)
                : trade.Tranche is { } tranche ? OfTranche(grid.Tranches[tranche], cell)
                : 0;
            byTrade[index] += trade.Known.Length > 0 ? Dot(grid.Rows.Known(trade.Known, grid.Nodes[cell].Time), _total) : 0;
        }
    }

    private static double Dot(ReadOnlySpan<double> row, double[] loadings) => TensorPrimitives.Dot(row, loadings);

    private double OfSwap(double[] row, int name) => Dot(row, _total) + Dot(row, _byName[name]);

    private double OfTranche(TrancheRows tranche, int cell)
    {
        Span<double> row = stackalloc double[_total.Length];
        var sum = 0.0;
        for (var path = 0; path < _paths.Count; path++)
        {
            tranche.Read(cell, _paths.Living.Dead(path), row);
            Loadings.Read(path, _ofPath);
            sum += Dot(row, _ofPath);
        }

        return sum;
    }
}
