using System.Numerics;
using RiskPipeline.Quant.Counterparty.Exposure;

namespace RiskPipeline.Quant.Counterparty.Copula;

/// <summary>Runs a slice's sums backwards: from its amounts to the draws, to each name's states, to the trades.</summary>
internal sealed class FactorAttribution(FactorBook book, FactorGrid grid, MarketDraws draws)
{
    private readonly DrawValuer _valuer = new(grid, draws);
    private readonly AmountRows _byDraw = AmountRows.Empty(draws.Count, grid.Width, book.Window > 0);
    private readonly Dictionary<StateRules, AmountRows> _byState = book.Positions.Select(position => position.States).Distinct()
        .ToDictionary(states => states, states => AmountRows.Empty(states.Count, grid.Width, book.Window > 0));
    private readonly Rows _ofFollowed = new(draws.Count, grid.Width);

    public void Add(FactorCell cell, SliceLoadings loadings, Span<double> byTrade)
    {
        _byDraw.Clear();
        _ofFollowed.All.Clear();
        var total = 0.0;
        for (var draw = 0; draw < draws.Count; draw++)
        {
            var (block, lane) = Math.DivRem(draw, Vector<double>.Count);
            _valuer.MoveTo(cell, draw);
            double Of(Outlook outlook, DefaultLoadings party, Span<double> parts) =>
                Load(outlook, party.AtDefault[block][lane], party.AtCloseOut(block), lane, parts);
            total += Load(Outlook.BothAlive, loadings.Value[block][lane], [], lane, byTrade)
                + Of(Outlook.CounterpartyDefaults, loadings.Counterparty, byTrade)
                + Of(Outlook.OwnDefault, loadings.Own, byTrade);
        }

        for (var trade = 0; trade < byTrade.Length; trade++)
        {
            byTrade[trade] += total * cell.OwedByTrade[trade];
        }

        foreach (var (position, table) in cell.Positions.Index().Where(each => each.Item.ByTrade.Length > 0))
        {
            var byState = Gather(position, table);
            foreach (var (trade, amounts) in table.ByTrade)
            {
                byTrade[trade] += byState.Dot(amounts);
            }
        }
    }

    private double Load(
        Outlook outlook, double atDefault, ReadOnlySpan<Vector<double>> atCloseOut, int lane, Span<double> byTrade)
    {
        var (weight, total) = (_valuer.Given(outlook).Weight, atDefault);
        foreach (var loading in atCloseOut)
        {
            total += loading[lane];
        }

        _valuer.LoadParties(outlook, total, weight, byTrade);
        _valuer.Load(book.Window > 0 ? atDefault : total, weight, _byDraw);
        for (var branch = 0; branch < atCloseOut.Length && book.Window > 0; branch++)
        {
            if (atCloseOut[branch][lane] != 0)
            {
                _valuer.LoadBranch(branch, atCloseOut[branch][lane], _byDraw, _ofFollowed);
            }
        }

        return total;
    }

    private AmountRows Gather(int position, PositionTable table)
    {
        var byState = _byState[table.Position.States];
        byState.Clear();
        var names = draws.Of(position);
        for (var draw = 0; draw < names.Length; draw++)
        {
            var (state, alive, normal) = names[draw];
            byState.Value.Add(state, alive, _byDraw.Value[draw]);
            if (book.Window > 0)
            {
                byState.Jump.Add(state, alive, _byDraw.Jump[draw], table.WindowDefault[state]);
                byState.Shock.Add(state, alive * normal, _byDraw.Shock[draw]);
                if (draws.Followed(draw) == position)
                {
                    byState.Jump.Add(state, 1, _ofFollowed[draw]);
                }
            }
        }

        return byState;
    }
}
