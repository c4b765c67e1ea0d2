using System.Numerics.Tensors;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>A tranche as the engines see it.</summary>
/// <param name="Names">For each member of its pool, its place among the book's positions.</param>
/// <param name="Mark">Today's value without the coupons that are already earned, if it is to be matched.</param>
internal sealed record BookedTranche(TranchePosition Position, int[] Names, double? Mark);

/// <summary>A tranche's row at each node, for any loss of its pool.</summary>
internal sealed class TrancheRows
{
    private readonly ContagionBook _book;
    private readonly RowLayout _layout;
    private readonly PoolLattice _lattice;
    private readonly TrancheLegs _legs;
    private readonly double[] _stepsByName;
    private readonly double _notional;
    private readonly double _premium;
    private readonly double[][][] _rows;

    public TrancheRows(BookedTranche tranche, ContagionBook book, RowLayout layout, NodeTimes[] nodes)
    {
        var contract = tranche.Position.Contract;
        var members = Array.ConvertAll(tranche.Names, name => book.Positions[name].Intensity);
        (_book, _layout, _notional) = (book, layout, contract.Notional);
        _lattice = new(tranche.Position, members, book.Chain, book.Rates.Today.YearsUntil(contract.Schedule.Maturity));
        _legs = new(_lattice, contract.Schedule, nodes.SelectMany(node => new[] { node.Time, node.CloseOut }), book.Rates);
        _stepsByName = new double[book.Positions.Count];
        foreach (var (name, steps) in tranche.Names.Zip(_lattice.Steps))
        {
            _stepsByName[name] = steps;
        }

        double Today(double[][] leg) => book.Chain.Mean([.. leg.Select(byPoint => byPoint[0])]);
        var (protection, annuity) = _legs.At(0)!.Value;
        _premium = (_notional * Today(protection) - tranche.Mark) / Today(annuity) ?? _notional * contract.Coupon;
        _rows = Array.ConvertAll(nodes, Rows);
    }

    /// <summary>The row of a path on which these names have defaulted.</summary>
    public void Read(int cell, ReadOnlySpan<int> defaulted, Span<double> row)
    {
        var point = 0.0;
        foreach (var name in defaulted)
        {
            point += _stepsByName[name];
        }

        var (below, above, share) = Between(point);
        TensorPrimitives.Lerp<double>(_rows[cell][below], _rows[cell][above], share, row);
    }

    private (int Below, int Above, double Share) Between(double point)
    {
        var last = _lattice.Tranche.Length - 1;
        return (Math.Min((int)point, last), Math.Min((int)point + 1, last), point - (int)point);
    }

    private double[][] Values(double time) => _legs.At(time) is var (protection, annuity)
        ? [.. protection.Zip(annuity, (paid, earned) => paid.Zip(earned, (a, b) => _notional * a - _premium * b).ToArray())]
        : _lattice.Table();

    private double[][] Rows(NodeTimes node)
    {
        var (rows, values) = (Array.ConvertAll(_lattice.Tranche, _ => new double[_layout.Width]), Values(node.Time));
        void Add(RowPart part, Func<int, int, double> figure)
        {
            for (var point = 0; point < rows.Length; point++)
            {
                for (var state = 0; state < _layout.States; state++)
                {
                    rows[point][_layout.Start(part) + state] += figure(state, point);
                }
            }
        }

        Add(RowPart.Value, (state, point) => values[state][point]);
        if (_book.Window > 0)
        {
            var later = _lattice.AfterMove(Values(node.CloseOut), node.HalfWindow);
            var unpaid = -_premium * _legs.CouponsBetween(node.Time, node.CloseOut, _book.Rates);
            Add(RowPart.AtCloseOut, (state, point) =>
                node.WindowDiscount * later[state][point] + unpaid * _lattice.Tranche[point].Outstanding);
        }

        var accrued = _premium * _legs.Accrued(node.Time);
        double WithPayouts(int state, int point) =>
            values[state][point] + _notional * _lattice.Tranche[point].Loss + accrued * _lattice.Tranche[point].Outstanding;
        foreach (var (position, steps) in _book.Positions.Zip(_stepsByName))
        {
            if (position.PartyJump is { } jump && _legs.IsProtected(node.Time))
            {
                double Jump(int state, int point)
                {
                    var (below, above, share) = Between(point + steps);
                    return double.Lerp(WithPayouts(state, below), WithPayouts(state, above), share) - WithPayouts(state, point);
                }

                Add(jump, Jump);
                if (_book.Window > 0)
                {
                    // No branch follows the survivor's default, so that counts through its mean.
                    var hazard = position.Intensity.Hazard(node.Time, node.CloseOut);
                    Add(RowPart.AtCloseOut, (state, point) => (1 - Math.Exp(-hazard[state])) * Jump(state, point));
                }
            }
        }

        return rows;
    }
}
