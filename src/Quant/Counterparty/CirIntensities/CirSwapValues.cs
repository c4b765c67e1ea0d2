using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Processes;

namespace RiskPipeline.Quant.Counterparty.CirIntensities;

/// <summary>
/// Tabulates the CDS on one name as polynomials in its state, at each node of the common factor. A value is the exact forward
/// value on today's curve, plus its derivatives in the survival probabilities to a few horizons times their departures from that
/// curve.
/// </summary>
internal sealed class CirSwapValues
{
    private const int FutureAtoms = 3;

    // Horizons are spaced in 1 − exp(−rate × years), for the name's mean hazard rate plus this. Departures are smooth in that.
    private const double ExtraDecay = 0.2;

    private readonly CirName _name;
    private readonly Tabulation _tabulation;
    private readonly int _steps;
    private readonly double[] _cumulativeHazards;
    private readonly double _decayRate;

    // The moments of the name's process are linear in its start, so those from 0 and from 1 give all.
    private readonly Cir _fromZero;
    private readonly Cir _fromOne;

    // These are the horizons as fractions of that variable's range, and they end at 1.
    private readonly double[] _fractions;

    // The indices are step, horizon, node of the cumulative intensity, node of the level and node of the factor.
    private readonly double[] _departures;

    /// <param name="steps">The number of time steps at which some CDS on the name is still running.</param>
    public CirSwapValues(CirName name, int steps, Tabulation tabulation)
    {
        var horizons = name.Resolution.Horizons;
        var grid = tabulation.Grid;
        _name = name;
        _tabulation = tabulation;
        _steps = steps;
        _fromZero = name.Name.Credit.Intensity.From(0);
        _fromOne = name.Name.Credit.Intensity.From(1);
        _cumulativeHazards =
            [.. Enumerable.Range(0, steps + 1).Select(step => name.Name.Credit.CumulativeHazard(grid.TimeOf(step)))];
        _decayRate = _cumulativeHazards[^1] / grid.TimeOf(steps) + ExtraDecay;
        _fractions = [.. Enumerable.Range(1, horizons).Select(horizon => (1 - Math.Cos(Math.PI * horizon / horizons)) / 2)];
        _departures = new double[steps * horizons * Block];
        for (var step = 0; step < steps; step++)
        {
            WriteDepartures(step);
        }
    }

    /// <summary>The number of coefficients of one polynomial at all nodes of the factor.</summary>
    private int Block => _name.Resolution.Pasts * _name.Resolution.Levels * _name.Factor.Count;

    /// <summary>The entries for each step of a name's row.</summary>
    public static int Width(Resolution resolution, CommonFactor factor, bool hasJumps) =>
        (hasJumps ? 2 : 1) * resolution.Pasts * resolution.Levels * factor.Count + 1;

    /// <summary>
    /// For each step, the polynomial of today's worth of some flows. If it has jumps, there follows that of the hazard multiple
    /// times the change at a default in the margin period. Last comes what a default at that time pays.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Row(GridFlows flows, DiscountCurve rates, bool hasJumps)
    {
        var credit = _name.Name.Credit;
        var loss = credit.LossGivenDefault;
        var width = Width(_name.Resolution, _name.Factor, hasJumps);
        var row = new double[_name.Axes.Length * width];
        var forwards = flows.ForwardValues(credit.CumulativeHazard, loss, rates);
        var bySurvival = DerivativesInSurvival(flows, rates);
        Span<double> weights = stackalloc double[_fractions.Length];
        for (var step = 0; step < flows.Steps; step++)
        {
            var entries = row.AsSpan(step * width, width);
            var values = entries[..Block];
            var discountFactor = rates.DiscountFactor(_tabulation.Grid.Times[step]);
            values.Fill(forwards[step]);
            WriteHorizonWeights(step, bySurvival, weights);
            for (var horizon = 0; horizon < weights.Length; horizon++)
            {
                TensorPrimitives.MultiplyAdd(Departures(step, horizon), weights[horizon], values, values);
            }

            if (hasJumps)
            {
                WriteJumps(step, discountFactor * flows.PayoutInMarginPeriod(step, loss), values, entries.Slice(Block, Block));
            }

            ToCoefficients(step, values);
            entries[^1] = discountFactor * flows.Payout(step, loss);
        }

        return row;
    }

    private Span<double> Departures(int step, int horizon) =>
        _departures.AsSpan((step * _fractions.Length + horizon) * Block, Block);

    private double Range(int step) =>
        1 - Math.Exp(-_decayRate * (_tabulation.Grid.TimeOf(_steps) - _tabulation.Grid.Times[step]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteDepartures(int step)
    {
        var name = _name.Name;
        var factor = _name.Factor;
        var (past, level) = _name.Axes[step];
        var time = _tabulation.Grid.Times[step];
        var process = name.Credit.Intensity;
        var rule = LognormalRule.Of(factor.Count == 1 ? 1 : FutureAtoms);
        Span<double> integrals = stackalloc double[rule.Scores.Length];
        Span<double> perAlive = stackalloc double[past.Nodes.Length * factor.Count];
        for (var node = 0; node < past.Nodes.Length; node++)
        {
            factor.AddSurvival(name, past.Nodes[node], multiple: 1, perAlive.Slice(node * factor.Count, factor.Count));
        }

        TensorPrimitives.Divide(1, perAlive, perAlive);
        var range = Range(step);
        var shiftSoFar = name.Credit.Shift(time);
        for (var horizon = 0; horizon < _fractions.Length; horizon++)
        {
            var years = -Math.Log(1 - _fractions[horizon] * range) / _decayRate;
            var shift = name.Credit.Shift(time + years) - shiftSoFar;
            var onCurve = Math.Exp(_cumulativeHazards[step] - name.Credit.CumulativeHazard(time + years));
            var yield = process.Yield(years);
            var fromZero = _fromZero.Moments(years);
            var fromOne = _fromOne.Moments(years);
            for (var levelNode = 0; levelNode < level.Nodes.Length; levelNode++)
            {
                var start = level.Nodes[levelNode];
                var mean = double.Lerp(fromZero.IntegralMean, fromOne.IntegralMean, start);
                rule.WriteIntegrals(
                    mean, double.Lerp(fromZero.IntegralVariance, fromOne.IntegralVariance, start), yield.At(start), integrals);
                for (var pastNode = 0; pastNode < past.Nodes.Length; pastNode++)
                {
                    var departures =
                        Departures(step, horizon).Slice((pastNode * level.Nodes.Length + levelNode) * factor.Count, factor.Count);
                    for (var atom = 0; atom < integrals.Length; atom++)
                    {
                        factor.AddSurvival(
                            name, past.Nodes[pastNode] + shift + integrals[atom], rule.Probabilities[atom], departures);
                    }

                    for (var node = 0; node < departures.Length; node++)
                    {
                        departures[node] = departures[node] * perAlive[pastNode * factor.Count + node] - onCurve;
                    }
                }
            }
        }
    }

    // The derivatives of today's worth of the flows in the survival probability at each step's time, by the trapezoid rule.
    private double[] DerivativesInSurvival(GridFlows flows, DiscountCurve rates)
    {
        var grid = _tabulation.Grid;
        var derivatives = new double[_steps + 1];
        for (var step = 0; step < flows.Steps; step++)
        {
            var years = grid.Elapsed(step + 1);
            var discountFactor = rates.DiscountFactor(grid.Times[step] + years / 2);
            var protection = _name.Name.Credit.LossGivenDefault * flows.Protection[step];
            var halfPremium = flows.Premium[step] * years / 2;
            derivatives[step] += discountFactor * (protection - halfPremium);
            derivatives[step + 1] -= discountFactor * (protection + halfPremium);
        }

        return derivatives;
    }

    // The departure at each later time is read from the Lagrange polynomial through those at the horizons, and through 0 at once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteHorizonWeights(int step, double[] bySurvival, Span<double> weights)
    {
        var grid = _tabulation.Grid;
        var perRange = 1 / Range(step);
        weights.Clear();
        for (var later = step + 1; later <= _steps; later++)
        {
            var fraction = (1 - Math.Exp(-_decayRate * (grid.TimeOf(later) - grid.Times[step]))) * perRange;
            for (var horizon = 0; horizon < weights.Length; horizon++)
            {
                var numerator = bySurvival[later] * fraction;
                var denominator = _fractions[horizon];
                for (var other = 0; other < weights.Length; other++)
                {
                    numerator *= other == horizon ? 1 : fraction - _fractions[other];
                    denominator *= other == horizon ? 1 : _fractions[horizon] - _fractions[other];
                }

                weights[horizon] += numerator / denominator;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteJumps(int step, double payout, ReadOnlySpan<double> values, Span<double> jumps)
    {
        var nodes = _name.Factor.Count;
        var (pasts, levels, _) = _name.Resolution;
        for (var state = 0; state < pasts * levels; state++)
        {
            var multiples = _name.HazardMultiples.AsSpan((step * pasts + state / levels) * nodes, nodes);
            for (var node = 0; node < nodes; node++)
            {
                jumps[state * nodes + node] = multiples[node] * (payout - values[state * nodes + node]);
            }
        }

        ToCoefficients(step, jumps);
    }

    private void ToCoefficients(int step, Span<double> values)
    {
        var (past, level) = _name.Axes[step];
        var byPast = values.Length / past.Nodes.Length;
        past.ToCoefficients(values);
        for (var start = 0; start < values.Length; start += byPast)
        {
            level.ToCoefficients(values.Slice(start, byPast));
        }
    }
}
