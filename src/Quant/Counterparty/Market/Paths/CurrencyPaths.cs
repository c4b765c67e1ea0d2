using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// The multiples that turn an amount of one currency, converted at today's forward rate, into the numeraire on each path. A null
/// multiple is 1.
/// </summary>
/// <param name="Before">The multiple before any default.</param>
/// <param name="AtDefault">The multiple just after a default, which may devalue a currency.</param>
/// <param name="AtCloseOut">The multiple at the end of the margin period of risk.</param>
internal sealed record Conversion(PathVector? Before, PathVector? AtDefault, PathVector? AtCloseOut)
{
    /// <summary>The multiple by which a balance of the currency changes from just before a default to the close-out.</summary>
    public PathVector? Growth { get; init; }
}

/// <summary>The price of one currency in the numeraire, as a multiple of today's forward rate.</summary>
internal sealed class CurrencyPaths
{
    // The tables of a currency whose price diffuses hold, for each step, loadings and then minus half their variance.
    private readonly ParameterTable? _logPrices;
    private readonly ParameterTable? _logGrowths;

    // If a party devalues a currency, these hold each outlook's drift by step, and its jump.
    private readonly ParameterTable? _drifts;
    private readonly Coefficients _jumps;

    public CurrencyPaths(string currency, CrossAssetModel model, MarketDynamics dynamics, Tabulation tabulation)
    {
        var times = tabulation.Grid.Times;
        ParameterTable ByStep(Func<int, double[]> entries)
        {
            double[] row = [.. Enumerable.Range(0, times.Length).SelectMany(entries)];
            return tabulation.Parameters.Add(ParameterRoles.Model, [row], row.Length / times.Length);
        }

        if (dynamics.Moves(currency))
        {
            var logPrice = dynamics.LogPrice(currency);
            _logPrices = ByStep(step => Martingale(
                logPrice.Select(loading => loading with { Weight = loading.Weight * dynamics.StdDev(loading.State, step) }),
                dynamics.FactorOfState.Length,
                dynamics.Variance(logPrice, step)));
            _logGrowths = tabulation.MarginPeriod == 0 ? null : ByStep(step =>
            {
                var move = dynamics.LogMove(currency, times[step], tabulation.MarginPeriod);
                return Martingale(move, dynamics.Correlations.Factors.Count, dynamics.VarianceOfMove(move));
            });
        }

        if (model.Devaluations.Count > 0)
        {
            _drifts = ByStep(step => [.. Outlooks.All.Select(outlook => model.Drift(currency, outlook, times[step]))]);
            _jumps = tabulation.Parameters.Add(
                ParameterRoles.Model, [.. Outlooks.All.Select(outlook => model.Jump(currency, outlook))]);
        }
    }

    /// <summary>The logarithm of the price's diffusion at this or an earlier step. Its exponential has a mean of 1.</summary>
    public PathVector LogPrice(FactorState state, int step) =>
        _logPrices is null || step < 0 ? PathVector.Zero : Combine(_logPrices[step], state.Levels(step));

    /// <summary>The conversion by the diffusion alone, without any devaluation.</summary>
    public Conversion Diffusion(FactorState state)
    {
        PathVector? price = _logPrices is null ? null : state.Paired(Exp(LogPrice(state, state.Step)));
        PathVector? growth = _logGrowths is null ? null : state.Paired(Exp(Combine(_logGrowths[state.Step], state.Shocks)));
        return new(price, price, price.Times(growth)) { Growth = growth };
    }

    /// <summary>The slopes of an amount of the currency in the factors' shocks over the margin period, by row.</summary>
    public PathVector Deltas(PathVector amount, int step) =>
        _logGrowths is null ? PathVector.Zero : _logGrowths[step].Columns(0, _logGrowths.Width - 1).Weighted(amount);

    /// <summary>A conversion with the drift that pays for devaluations, and with the jump of an outlook's default.</summary>
    public Conversion Devalued(Conversion diffusion, FactorState state, Outlook outlook)
    {
        if (_drifts is null)
        {
            return diffusion;
        }

        var tape = state.Batch.Tape;
        var before = tape.Read(_drifts[state.Step][(int)outlook]).Times(diffusion.Before);
        var jump = tape.Read(_jumps[(int)outlook]);
        var growth = jump.Times(diffusion.Growth);
        return new(before, before * jump, before * growth) { Growth = growth };
    }

    private static double[] Martingale(IEnumerable<Loading> loadings, int count, double variance)
    {
        var entries = new double[count + 1];
        foreach (var (state, weight) in loadings)
        {
            entries[state] += weight;
        }

        entries[count] = -variance / 2;
        return entries;
    }

    private static PathVector Combine(Coefficients martingale, PathVector normals) =>
        martingale.Columns(0, normals.Rows).Times(normals) + normals.Tape.Read(martingale[normals.Rows]);
}

/// <summary>An exchange rate that was fixed at an earlier time, as a multiple of today's forward rate for that time.</summary>
/// <remarks>Its logarithm follows a Brownian bridge between the two time steps around it.</remarks>
internal sealed class FxFixing
{
    private readonly CurrencyPaths _currency;
    private readonly CurrencyPaths _inCurrency;
    private readonly int _stepAfter;
    private readonly double _fraction;
    private readonly Coefficients _bridge;

    public FxFixing(FxReset reset, Func<string, CurrencyPaths> currencies, MarketDynamics dynamics, Tabulation tabulation)
    {
        var grid = tabulation.Grid;
        _currency = currencies(reset.Currency);
        _inCurrency = currencies(reset.InCurrency);
        _stepAfter = grid.Times.Count(time => time < reset.Time);
        _fraction = (reset.Time - grid.TimeOf(_stepAfter - 1)) / grid.Elapsed(_stepAfter);
        var logRate = dynamics.LogPrice(reset.Currency, reset.InCurrency, term: 0);
        var stepVariance =
            dynamics.Variance(logRate, _stepAfter) - (_stepAfter == 0 ? 0 : dynamics.Variance(logRate, _stepAfter - 1));
        var variance = _fraction * (1 - _fraction) * Math.Max(stepVariance, 0);

        // The draw changes sign with the pair's direction, so that opposite trades still cancel.
        var direction = string.CompareOrdinal(reset.Currency, reset.InCurrency) < 0 ? 1 : -1;
        _bridge = tabulation.Parameters.Add(ParameterRoles.Model, direction * Math.Sqrt(variance), -variance / 2);
    }

    private static ulong Key { get; } = SplitMix.Key("fixing");

    public PathVector On(FactorState state)
    {
        PathVector LogRate(int step) => _currency.LogPrice(state, step) - _inCurrency.LogPrice(state, step);
        var between = _bridge.Affine(0, state.Batch.Normals([Key], _stepAfter));
        return Exp((1 - _fraction) * LogRate(_stepAfter - 1) + _fraction * LogRate(_stepAfter) + between);
    }
}
