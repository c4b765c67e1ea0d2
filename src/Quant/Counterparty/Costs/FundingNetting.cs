using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Costs;

/// <summary>
/// Computes what we save when the cash of one netting set funds another. With x the discounted funding need of each set, that
/// is the integral of (borrowing spread − lending spread) × E[Σ max(x, 0) − max(Σ x, 0)].
/// </summary>
internal sealed class FundingNetting
{
    private readonly TimeGrid _grid;
    private readonly SimulationOptions _options;

    // For each step and path, these hold the sum of the sets' needs, and the sum of those that are positive.
    private readonly double[][] _net;
    private readonly double[][] _borrowed;

    /// <param name="breaks">The times at which the one grid of all sets breaks.</param>
    public FundingNetting(IReadOnlyCollection<double> breaks, SimulationOptions options)
    {
        _grid = new(breaks, options.StepsPerYear);
        _options = options;
        _net = Array.ConvertAll(_grid.Times, _ => new double[options.Paths]);
        _borrowed = Array.ConvertAll(_grid.Times, _ => new double[options.Paths]);
    }

    /// <summary>Adds a netting set. All must have the same market and independent defaults, so that they share paths.</summary>
    /// <param name="fxRate">Converts its amounts to the currency of the saving.</param>
    public void Add(ExposureCase set, double fxRate)
    {
        var request = set.Request with { Simulation = _options, SharesPaths = true };
        var model = new ExposureModel(set with { Request = request }, _grid);
        var tally = new NeedTally(this, model.Accounts.Single(), set.Portfolio.End(), fxRate);
        ExposureEngine.Simulate(model, adjustments: null, [tally]);
    }

    public Estimate Saving(FundingSpreads spreads)
    {
        var byPath = new double[_options.Paths];
        for (var step = 0; step < _grid.Steps; step++)
        {
            var (from, to) = (_grid.Edges[step], _grid.Edges[step + 1]);
            var gap = FundingSpreads.Accrued(spreads.Borrowing, from, to) - FundingSpreads.Accrued(spreads.Lending, from, to);
            for (var path = 0; path < byPath.Length; path++)
            {
                byPath[path] += gap * (_borrowed[step][path] - Math.Max(_net[step][path], 0));
            }
        }

        var batches = _options.BatchMeans(byPath);
        return new(batches.Average(), Estimate.ErrorOfMean(batches));
    }

    private sealed class NeedTally(FundingNetting book, CollateralAccount account, double end, double fxRate) : IPathTally
    {
        public void Add(ExposureState state)
        {
            state.SaveStates(account);
            if (book._grid.Times[state.Step] < end)
            {
                var need = state.MeanOverBalances(
                    account, balance => RunningCosts.FundingNeed(account.Agreement, state.Value, balance));
                var weighted = fxRate * state.DiscountFactor * state.Survival * need;
                weighted.AddTo(book._net[state.Step].AsSpan(book._options.PathsOf(state.Batch)));
                PathMath.Positive(weighted).AddTo(book._borrowed[state.Step].AsSpan(book._options.PathsOf(state.Batch)));
            }
        }
    }
}
