using System.Numerics;
using System.Runtime.InteropServices;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Counterparty.Intensity;

/// <summary>
/// Close-out scenarios of the intensity model. The parties' defaults are not drawn: a path is weighted by the counterparty's
/// survival and intensity along it. The margin period ends without a reference's default, or with that of one drawn name.
/// </summary>
internal sealed class IntensityExposure : IExposureModel
{
    private readonly CopulaNettingSet _set;
    private readonly DiscountCurve _rates;
    private readonly double[] _times;
    private readonly double _window;
    private readonly FactorNoise _noise;
    private readonly (FactorName Name, ReferenceSwap[] Swaps)[] _names;
    private readonly ExposureSlice _slice;
    private readonly (ReferencePaths? Name, double ChancePerHazard)[] _followed;
    private ReferencePaths[] _references = [];

    public IntensityExposure(CopulaNettingSet set, DiscountCurve rates, double[] edges, ExposureRequest request)
    {
        (_set, _rates, _window, PathsPerBatch) = (set, rates, request.MarginPeriod, request.Simulation.PathsPerBatch);
        _times = [.. edges.Zip(edges.Skip(1), (start, end) => (start + end) / 2)];
        (Batches, _noise) = (request.Simulation.Paths / PathsPerBatch, new(_times, PathsPerBatch, request.Simulation.Seed));
        FirstDefaults = [.. edges.Zip(edges.Skip(1), FirstDefault)];
        _names =
        [
            .. from trade in set.Trades.Index()
               from swap in trade.Item.Swaps
               group new ReferenceSwap(trade.Index, swap.Reference.Credit, swap.Flows, _times, rates) by swap.Reference into name
               orderby name.Key.Id
               select (name.Key, name.ToArray()),
        ];
        _slice = new(PathsPerBatch / Vector<double>.Count, _window > 0 && _names.Length > 0 ? 2 : 1);
        _followed = new (ReferencePaths?, double)[PathsPerBatch];
    }

    /// <summary>The references' correlation with the counterparty, or null if its intensity need not be simulated.</summary>
    public double? Spreads { get; init; }

    public int Batches { get; }

    public int PathsPerBatch { get; }

    public IReadOnlyList<double> Times => _times;

    public int Trades => _set.Trades.Count;

    public (double Counterparty, double Own) LossGivenDefault =>
        (_set.Counterparty.Credit.LossGivenDefault, _set.Own?.Credit.LossGivenDefault ?? 0);

    public IReadOnlyList<(double Counterparty, double Own)> FirstDefaults { get; }

    // The mean of the references' swaps at a default is not known, so they are left out of the control.
    public (DefaultMeans Counterparty, DefaultMeans Own)? Means => (Mean(cell => cell.Counterparty), Mean(cell => cell.Own));

    public IEnumerable<ExposureSlice> Simulate(int batch)
    {
        var party = Spreads is null ? null : new IntensityPaths(_set.Counterparty.Credit, _noise.Driver(batch));
        _references =
            [.. _names.Select(each => new ReferencePaths(each.Name, each.Swaps, _noise, batch, Motion(each.Name, batch)))];
        _slice.Counterparty.Control = _slice.Own.Control = new Vector<double>[_slice.Value.Length];
        foreach (var (cell, time) in _times.Index())
        {
            (_slice.Time, _slice.Discount) = (time, _rates.Factor(time));
            party?.MoveTo(cell, time);
            Array.ForEach(_references, each => each.MoveTo(cell, time, IsParty(each.Name)));
            var (owed, picks) = (_set.Trades.Sum(Owed), _slice.Branches > 1 ? _noise.Uniforms(batch, $"pick {cell}") : null);
            var (survival, hazard) = (_set.Counterparty.Credit.Survival(time), _set.Counterparty.Credit.Hazard(time));
            for (var path = 0; path < PathsPerBatch; path++)
            {
                var alive = party?.Survival(path) / survival ?? 1;
                var theirs = FirstDefaults[cell].Counterparty * alive * (party?.Hazard(path) / hazard ?? 1);
                Fill(path, owed, picks?[path], (alive, theirs, FirstDefaults[cell].Own * alive));
            }

            yield return _slice;
        }
    }

    public void Attribute(SliceLoadings loadings, Span<double> byTrade)
    {
        var onOwed = 0.0;
        for (var path = 0; path < PathsPerBatch; path++)
        {
            var (block, lane) = Math.DivRem(path, Vector<double>.Count);
            (double All, double Late, double Last) On(DefaultLoadings party)
            {
                var last = _slice.Branches > 1 ? party.AtCloseOut(block)[1][lane] : 0;
                var late = party.AtCloseOut(block)[0][lane] + last;
                return (party.AtDefault[block][lane] + late, late, last);
            }

            var (theirs, ours) = (On(loadings.Counterparty), On(loadings.Own));
            var onValue = loadings.Value[block][lane] + theirs.All + ours.All;
            onOwed += onValue;
            foreach (var name in _references)
            {
                var onExpected = (theirs.Late + ours.Late) * _followed[path].ChancePerHazard * name.Hazard(path);
                var onJump = name.Name == _set.Counterparty ? theirs.All
                    : name.Name == _set.Own ? ours.All
                    : (name == _followed[path].Name ? theirs.Last + ours.Last : 0) - onExpected;
                foreach (var swap in name.Swaps)
                {
                    var (value, move, jump) = name.Of(swap, path, IsParty(name.Name) ? 0 : _window);
                    byTrade[swap.Trade] += onValue * value + (theirs.Late + ours.Late) * move + onJump * jump;
                }
            }
        }

        foreach (var (place, trade) in _set.Trades.Index())
        {
            byTrade[place] += onOwed * Owed(trade);
        }
    }

    private bool IsParty(FactorName name) => name.Id == _set.Counterparty.Id || name.Id == _set.Own?.Id;

    private double[][] Motion(FactorName name, int batch)
    {
        var id = _names.Length == 1 && _set.MarketTrades.Count == 0 ? "" : new MarketFactor(FactorKind.Spread, name.Id).Id;
        return name == _set.Counterparty ? _noise.Driver(batch) : _noise.Motion(batch, id, Spreads ?? 0);
    }

    private double Owed(CopulaTrade trade) => trade.Owed.Where(owed => _rates.Today.YearsUntil(owed.Due) > _slice.Time)
        .Sum(owed => owed.Amount * _rates.Factor(owed.Due)) / _slice.Discount;

    private DefaultMeans Mean(Func<(double Counterparty, double Own), double> party) =>
        new(_times.Zip(FirstDefaults, (time, cell) => _rates.Factor(time) * party(cell)).Sum(), CloseOut: 0);

    private (double Counterparty, double Own) FirstDefault(double start, double end)
    {
        static double Cumulative(FactorName? party, double time) => party?.Credit.Cumulative(time) ?? 0;
        var (theirs, ours) = (Cumulative(_set.Counterparty, start), Cumulative(_set.Own, start));
        var (moreTheirs, moreOurs) = (Cumulative(_set.Counterparty, end) - theirs, Cumulative(_set.Own, end) - ours);
        var either = Math.Exp(-theirs - ours) * (1 - Math.Exp(-moreTheirs - moreOurs));
        return either > 0 ? (either * moreTheirs / (moreTheirs + moreOurs), either * moreOurs / (moreTheirs + moreOurs)) : (0, 0);
    }

    private void Fill(int path, double owed, double? pick, (double Plain, double Counterparty, double Own) weights)
    {
        var (value, move, hazard, jumpRate) = (owed, 0.0, 0.0, 0.0);
        var (ofCounterparty, ofOwn, ofFollowed) = (0.0, 0.0, 0.0);
        var left = pick * _references.Sum(name => IsParty(name.Name) ? 0 : name.Hazard(path));
        ReferencePaths? followed = null;
        foreach (var name in _references)
        {
            var (isParty, jump) = (IsParty(name.Name), 0.0);
            foreach (var swap in name.Swaps)
            {
                var part = name.Of(swap, path, isParty ? 0 : _window);
                (value, move, jump) = (value + part.Value, move + part.Move, jump + part.Jump);
            }

            if (isParty)
            {
                (ofCounterparty, ofOwn) = name.Name == _set.Counterparty ? (jump, ofOwn) : (ofCounterparty, jump);
                continue;
            }

            (hazard, jumpRate) = (hazard + name.Hazard(path), jumpRate + name.Hazard(path) * jump);
            if (followed is null && hazard > left)
            {
                (followed, ofFollowed) = (name, jump);
            }
        }

        var ((block, lane), chance) = (Math.DivRem(path, Vector<double>.Count), 1 - Math.Exp(-hazard * _window));
        _followed[path] = (followed, hazard > 0 ? chance / hazard : 0);

        // The value already holds the expected jump, which premiums pay for over the margin period.
        move -= _followed[path].ChancePerHazard * jumpRate;
        void Scenarios(DefaultScenarios party, double weight, double amount)
        {
            CloseOut.Set(ref party.AtDefault[block], lane, (weight, amount));
            CloseOut.Set(ref party.Estimated[block], lane, (weight, amount));
            CloseOut.Set(ref party.AtCloseOut(block)[0], lane, (weight * (1 - chance), amount + move));
            if (_slice.Branches > 1)
            {
                CloseOut.Set(ref party.AtCloseOut(block)[1], lane, (weight * chance, amount + move + ofFollowed));
            }
        }

        MemoryMarshal.Cast<Vector<double>, double>(_slice.Value.AsSpan())[path] = value;
        Scenarios(_slice.Plain, weights.Plain, value);
        Scenarios(_slice.Counterparty, weights.Counterparty, value + ofCounterparty);
        Scenarios(_slice.Own, weights.Own, value + ofOwn);
    }
}
