using System.Numerics;
using System.Runtime.InteropServices;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Exposure;

namespace RiskPipeline.Quant.Counterparty.Copula;

/// <summary>
/// Close-out scenarios of the one-factor copula. A close-out depends only on what is known at the default, not on the path to
/// it, so each cell of time has draws of its own, and their errors average out.
/// </summary>
internal sealed class FactorExposure : IExposureModel
{
    private readonly FactorBook _book;
    private readonly FactorCell[] _cells;
    private readonly MarketDraws _draws;
    private readonly DrawValuer _valuer;
    private readonly ExposureSlice _slice;
    private readonly Lazy<FactorAttribution> _attribution;
    private FactorCell _cell;

    public FactorExposure(FactorBook book)
    {
        var grid = new FactorGrid(book);
        (_book, _cells) = (book, FactorCell.Of(book, grid));
        (_cell, _draws) = (_cells[0], new(book, grid, book.Request.Simulation.PathsPerBatch));
        _valuer = new(grid, _draws);
        _slice = new(PathsPerBatch / Vector<double>.Count, book.Window > 0 ? DrawValuer.Branches : 1);
        _attribution = new(() => new(book, grid, _draws));
        var means = Array.ConvertAll(_cells, cell => cell.Means(grid));
        FirstDefaults =
            [.. means.Zip(_cells, (mean, cell) => (mean.Counterparty.Unit / cell.Discount, mean.Own.Unit / cell.Discount))];
        Means = (
            new(means.Sum(cell => cell.Counterparty.Unit), means.Sum(cell => cell.Counterparty.CloseOut)),
            new(means.Sum(cell => cell.Own.Unit), means.Sum(cell => cell.Own.CloseOut)));
    }

    public int Batches => _book.Request.Simulation.Paths / PathsPerBatch;

    public int PathsPerBatch => _draws.Count;

    public IReadOnlyList<double> Times => _book.Times;

    public int Trades => _book.Set.Trades.Count;

    public (double Counterparty, double Own) LossGivenDefault =>
        (_book.Set.Counterparty.Credit.LossGivenDefault, _book.Set.Own?.Credit.LossGivenDefault ?? 0);

    public IReadOnlyList<(double Counterparty, double Own)> FirstDefaults { get; }

    public bool FollowsPaths => false;

    public (DefaultMeans Counterparty, DefaultMeans Own)? Means { get; }

    public IEnumerable<ExposureSlice> Simulate(int batch)
    {
        var (profiles, estimates) = (_book.Request.Detail.HasFlag(ExposureDetail.Profiles), _book.Request.EstimatesJumps);
        for (var cell = 0; cell < _cells.Length; cell++)
        {
            _cell = _cells[cell];
            _draws.Draw(_cell, (ulong)(uint)_book.Request.Simulation.Seed << 32 | (ulong)(uint)batch << 16 | (uint)cell);
            (_slice.Time, _slice.Discount) = (_cell.Time, _cell.Discount);
            for (var draw = 0; draw < PathsPerBatch; draw++)
            {
                Fill(draw, profiles, estimates);
            }

            yield return _slice;
        }
    }

    public void Attribute(SliceLoadings loadings, Span<double> byTrade) => _attribution.Value.Add(_cell, loadings, byTrade);

    private void Fill(int draw, bool profiles, bool estimates)
    {
        var (block, lane) = Math.DivRem(draw, Vector<double>.Count);
        _valuer.MoveTo(_cell, draw);
        var value = profiles ? Fill(Outlook.BothAlive, _slice.Plain, block, lane) : _valuer.Given(Outlook.BothAlive);
        MemoryMarshal.Cast<Vector<double>, double>(_slice.Value.AsSpan())[draw] = value.Amount;
        var theirs = Fill(Outlook.CounterpartyDefaults, _slice.Counterparty, block, lane);
        var ours = Fill(Outlook.OwnDefault, _slice.Own, block, lane);
        if (estimates)
        {
            double Estimated(Outlook outlook) => value.Amount + _valuer.JumpFromPrior(outlook);
            CloseOut.Set(
                ref _slice.Counterparty.Estimated[block], lane, (theirs.Weight, Estimated(Outlook.CounterpartyDefaults)));
            CloseOut.Set(ref _slice.Own.Estimated[block], lane, (ours.Weight, Estimated(Outlook.OwnDefault)));
        }
    }

    private (double Weight, double Amount) Fill(Outlook outlook, DefaultScenarios scenarios, int block, int lane)
    {
        var given = _valuer.Given(outlook);
        CloseOut.Set(ref scenarios.AtDefault[block], lane, given);
        var branches = scenarios.AtCloseOut(block);
        for (var branch = 0; branch < branches.Length; branch++)
        {
            CloseOut.Set(ref branches[branch], lane, branches.Length == 1 ? given : _valuer.Branch(branch));
        }

        return given;
    }
}
