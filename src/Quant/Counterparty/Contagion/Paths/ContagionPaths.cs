using System.Numerics.Tensors;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>
/// Simulates the chain, the signal and the reference names' defaults, and the market's filter of them. Within a step the state is
/// the one at its middle, and the filter is exact for that.
/// </summary>
internal sealed class ContagionPaths : ICreditPaths
{
    // A name dies smoothly as its cumulative intensity passes its threshold, across this part of it. So no default flips.
    private const double DefaultWidth = 0.1;

    private static readonly ulong SignalKey = SplitMix.Key("signal");

    private readonly ContagionTables _tables;
    private readonly CreditBook _book;
    private readonly TimeGrid _grid;
    private readonly ulong[] _defaultKeys;
    private readonly FactorGroup? _linkedDriver;
    private readonly StateVariable _filter = new();
    private readonly StateVariable _weight = new();
    private readonly StateVariable _cumulativeHazards = new();
    private readonly StateVariable _alive = new();
    private readonly StateVariable _inverseThresholds = new(isReadLater: true);

    public ContagionPaths(ContagionCredit model, CreditBook book, CorrelatedFactors correlated, Tabulation tabulation)
    {
        var driver = model.DriverOf(book.Portfolio.Counterparty, book.Portfolio);
        _book = book;
        _grid = tabulation.Grid;
        _tables = new(model, book, tabulation);
        _defaultKeys = [.. _tables.Names.Ids.Select(id => SplitMix.Key($"default {id}"))];
        _linkedDriver = correlated.Contains(driver) ? new([driver], book.Steps, correlated) : null;
    }

    public double[] Probabilities => _tables.Parties.Probabilities;

    public Coefficients? ControlMeans => _tables.ControlMeans;

    public ICreditState Advance(PathBatch batch, int step, BrownianMotions motions)
    {
        var tape = batch.Tape;
        var signal = _tables.Signal;
        var draws = batch.Sample(this, static (paths, batch) => paths.Draw(batch));
        var state = draws.Chain.Indicators(tape, step);
        var noise = tape.Copy(batch.Random.Increments(SignalKey, _book.Steps, ChainSampler.Dimensions)[step]);
        var rise = _grid.Elapsed(step) * signal.MeanDrift(state) + Math.Sqrt(_grid.Elapsed(step)) * noise;

        var predicted = signal.HalfStep(step == 0 ? signal.Prior(tape) : batch.Previous(_filter, step), step);
        var (alive, evidenceOfNames) = Survive(batch, step, state, draws);
        var evidence = signal.LogLikelihood(rise, step) + evidenceOfNames - tape.Read(_tables.PartyHazards[step]);
        var filter = batch.States.Save(_filter, step, Normalise(signal.HalfStep(predicted * RelativeExp(evidence), step)));

        var weightBefore = step == 0 ? tape.Copy(draws.Chain.Weights) : batch.Previous(_weight, step);
        var weight = batch.States.Save(_weight, step, weightBefore * _tables.PartySurvival[step].Times(state));

        // The market is correlated with the innovation. The signal's own noise would give away the hidden state.
        if (_linkedDriver is not null)
        {
            motions.DriveFirstFactor(signal.Innovation(predicted, rise, step));
        }

        PathVector Shock() =>
            _linkedDriver is null ? batch.Normals([SignalKey], step) : motions.MarginPeriodShocks(_linkedDriver);
        return new ContagionState(_tables, step, filter, weight, alive, Shock);
    }

    public IEnumerable<TradeEntries> EntriesOf(PortfolioTrade trade) =>
    [
        .. trade.Swaps.SelectMany(swap => _tables.Swaps[_book.CurrencyOf(trade)].EntriesOf(swap)),
        .. _tables.Currencies.SelectMany(currency => currency.Tranches)
            .Where(table => ReferenceEquals(table.Tranche, trade.Tranche))
            .Select(table => table.Entries),
    ];

    // Returns how far each name is alive, and the logarithm of each state's likelihood given what the names did in the step.
    private (PathVector Alive, PathVector Evidence) Survive(PathBatch batch, int step, PathVector state, Draws draws)
    {
        var names = _tables.Names;
        if (names.Ids.Count == 0)
        {
            return default;
        }

        var cumulative = batch.States.Save(
            _cumulativeHazards, step, batch.Previous(_cumulativeHazards, step) + names.Hazards[step].Times(state));
        var aliveBefore = step == 0 ? batch.Tape.Constant(1) : batch.Previous(_alive, step);
        var inverseThresholds = step == 0
            ? batch.States.Save(_inverseThresholds, step, batch.Tape.Copy(draws.InverseThresholds))
            : batch.States.Load(_inverseThresholds, step: 0);
        var alive = batch.States.Save(_alive, step, Step(cumulative * inverseThresholds, 1, -DefaultWidth));
        return (alive, names.LogDefaultProbabilities[step].Weighted(aliveBefore - alive) - names.Hazards[step].Weighted(alive));
    }

    private Draws Draw(PathBatch batch)
    {
        var inverseThresholds = new double[_defaultKeys.Length * batch.Paths];
        for (var name = 0; name < _defaultKeys.Length; name++)
        {
            batch.Random.SobolPoints(_defaultKeys[name], dimension: 0).CopyTo(inverseThresholds, name * batch.Paths);
        }

        TensorPrimitives.Log<double>(inverseThresholds, inverseThresholds);
        TensorPrimitives.Divide<double>(-1, inverseThresholds, inverseThresholds);
        return new(new(_tables.Model.Chain, _grid, _book.Steps, batch, SignalKey), inverseThresholds);
    }

    // A name defaults when its cumulative intensity reaches a standard exponential threshold.
    private sealed record Draws(ChainSampler Chain, double[] InverseThresholds);
}
