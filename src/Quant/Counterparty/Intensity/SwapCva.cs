using RiskPipeline.Quant.Processes;
using RiskPipeline.Quant.ReducedForm;

namespace RiskPipeline.Quant.Counterparty.Intensity;

/// <summary>All of a swap's CVA that does not depend on the curve, so that a tick of rates costs only sums.</summary>
public sealed class SwapCva
{
    private readonly DefaultWeights _weights;
    private readonly Func<Func<double, double>, double[]>[] _values;
    private readonly Dictionary<double, double> _convexities;

    /// <param name="weights">On <see cref="GaussianFactor.Of"/> the same rates.</param>
    public SwapCva(ContinuousSwap swap, DefaultWeights weights, HullWhite rates)
    {
        weights.RequireReach(swap.Maturity);
        (_weights, _values) = (weights, [.. weights.Times.Select(time => swap.Values(time, weights.States, rates))]);
        _convexities = weights.Times.ToDictionary(time => time, time => Math.Exp(-rates.IntegralVariance(time) / 2));
    }

    /// <param name="discount">Today's price of 1 at a time.</param>
    public double On(Func<double, double> discount, double recovery, double threshold = double.PositiveInfinity) =>
        _weights.Cva(time => _values[time](discount), time => discount(time) * _convexities[time], recovery, threshold);
}
