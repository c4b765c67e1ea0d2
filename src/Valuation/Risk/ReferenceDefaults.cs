using System.Numerics;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Valuation.Risk;

/// <summary>
/// Computes what the default of a reference name does to a netting set. That is no derivative, so the set is simulated before and
/// after it, on the same random numbers and grid. The more names there are, the fewer paths each gets, and then
/// the fewer time steps.
/// </summary>
internal sealed class ReferenceDefaults
{
    // All names together get about this many times the official paths.
    private const int PathBudget = 4;
    private const int MinPaths = 256;
    private const int MinBatches = 4;
    private const int PreferredPathsPerBatch = 64;

    // More names than this also share a coarse grid, if the budget would leave each too few paths.
    private const int ManyNames = 16;
    private const int CoarseSteps = 28;

    private readonly ExposureCase _before;
    private readonly List<double> _breaks;
    private readonly bool _isCoarse;
    private readonly Dictionary<string, (ExposureModel Model, CounterpartyRisk Risk)> _byExtraBreaks = [];

    private ReferenceDefaults(BumpedNettingSet set, int paths, bool isCoarse)
    {
        var options = set.Case.Request.Simulation;
        var batches = Math.Clamp(paths / PreferredPathsPerBatch, MinBatches, options.MinBatches);
        var fewer = options with { Paths = paths, MinBatches = batches };
        _before = set.Case with { Request = set.Case.Request with { Simulation = fewer } };
        _breaks = _before.Breaks();
        _isCoarse = isCoarse;
    }

    /// <summary>
    /// The simulations for a number of names, or null if they are so few that each can have the official paths.
    /// </summary>
    public static ReferenceDefaults? For(BumpedNettingSet set, int names)
    {
        var official = set.Case.Request.Simulation.Paths;
        var paths = 1 << BitOperations.Log2((uint)(PathBudget * official / Math.Max(names, 1)));
        var isCoarse = paths < MinPaths && names > ManyNames;
        return Math.Max(paths, MinPaths) < official || isCoarse ? new(set, Math.Max(paths, MinPaths), isCoarse) : null;
    }

    /// <summary>The risk before and after a default, on the same paths.</summary>
    public (CounterpartyRisk Before, CounterpartyRisk After) Jump(ExposureCase after)
    {
        // The default's settlement needs a break of its own, which is usually the same for every name.
        var changedTrades =
            after.Portfolio.Trades.Where((trade, index) => !ReferenceEquals(trade, _before.Portfolio.Trades[index]));
        var replacedTrades =
            _before.Portfolio.Trades.Where((trade, index) => !ReferenceEquals(trade, after.Portfolio.Trades[index]));
        var extraBreaks = changedTrades.SelectMany(trade => trade.Breaks).Except(replacedTrades.SelectMany(trade => trade.Breaks))
            .Where(time => time > 0).Order().ToList();
        var key = string.Join(' ', extraBreaks);
        if (!_byExtraBreaks.TryGetValue(key, out var before))
        {
            var firstCall = _before.Request.FirstCall(after.Market.Discount.Today);
            var grid = _isCoarse
                ? TimeGrid.Coarse(_breaks.Max(), CoarseSteps, [.. extraBreaks, firstCall])
                : new([.. _breaks, .. extraBreaks], _before.Request.Simulation.StepsPerYear);
            var model = new ExposureModel(_before, grid);
            _byExtraBreaks[key] = before = (model, ExposureEngine.Evaluate(model)[0]);
        }

        var request = _before.Request with { Costs = after.Request.Costs };
        var modelAfter = new ExposureModel(after with { Request = request }, before.Model.Grid, before.Model);
        return (before.Risk, ExposureEngine.Evaluate(modelAfter)[0]);
    }
}
