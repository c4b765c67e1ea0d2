using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Intensity;

/// <summary>One trade's CDS on one name, at each time of a grid and each level of the name's intensity.</summary>
internal sealed class ReferenceSwap
{
    // Even in the square root of the level, up to this many deviations above its mean.
    private const int Nodes = 9;
    private const double Deviations = 12;

    private readonly CopulaName _name;
    private readonly CdsFlows _flows;
    private readonly (double Time, double Spacing, double[] Values)[] _cells;

    public ReferenceSwap(int trade, CopulaName name, CdsFlows flows, double[] times, DiscountCurve rates)
    {
        (Trade, _name, _flows) = (trade, name, flows);
        _cells = [.. times.TakeWhile(time => time < flows.Maturity).Select(time => Tabulate(time, rates))];
    }

    public int Trade { get; }

    public bool IsRunning(int cell) => cell < _cells.Length;

    /// <summary>Given that the name is alive.</summary>
    public double Value(int cell, double level) => FourPoints.At(_cells[cell].Values, Math.Sqrt(level) / _cells[cell].Spacing);

    /// <summary>What the name's default pays.</summary>
    public double Payout(int cell) => _flows.Notional * _name.LossGivenDefault - _flows.Accrued(_cells[cell].Time);

    private (double, double, double[]) Tabulate(double time, DiscountCurve rates)
    {
        var moments = _name.Intensity.Moments(time);
        var spacing = Math.Sqrt(moments.Mean + Deviations * Math.Sqrt(moments.Variance)) / (Nodes - 1);

        // Every level asks for the same later times.
        var yields = new Dictionary<double, (double Constant, double Slope)>();
        double Survival(double later, double level)
        {
            if (!yields.TryGetValue(later, out var yield))
            {
                var (constant, slope) = _name.Intensity.Yield(later - time);
                yields[later] = yield = (constant + _name.Shift(later), slope);
            }

            return Math.Exp(-yield.Constant - yield.Slope * level);
        }

        var values = Enumerable.Range(0, Nodes).Select(node => Math.Pow(node * spacing, 2))
            .Select(level => _flows.Value(later => Survival(later, level), _name.LossGivenDefault, rates, time));
        return (time, spacing, [.. values]);
    }
}
