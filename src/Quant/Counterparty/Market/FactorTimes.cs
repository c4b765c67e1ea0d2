namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>How the standardised levels of a factor at the times of a grid, and between them, go together.</summary>
internal sealed class FactorTimes(MarketFactor factor, IReadOnlyList<double> times)
{
    private readonly double[] _times = [.. times];

    private double[] Clocks => field ??= Array.ConvertAll(_times, Clock);

    /// <summary>The later a step, the lower its forward measure expects an earlier rate to have been.</summary>
    public ContinuationRegion SeenFrom(int step, ContinuationRegion region)
    {
        var shift = factor.Model.Duration(_times[step] - region.Time) * region.StdDev;
        return region with { Low = region.Low + shift, High = region.High + shift };
    }

    /// <summary>The level at any time, as multiples of those at a step and the one before, and of a fresh normal.</summary>
    public (int Step, double OnBefore, double OnStep, double OnNormal) Bridge(double time)
    {
        var clock = Clock(time);
        var step = StepAfter(time);
        var (onBefore, onStep) = BridgeWeights(step, clock);
        var explained = (step == 0 ? 0 : onBefore * Clocks[step - 1] / clock) + onStep * clock / Clocks[step];
        return (step, onBefore, onStep, Math.Sqrt(Math.Max(1 - explained, 0)));
    }

    /// <summary>The first step that is not before a time.</summary>
    public int StepAfter(double time)
    {
        var found = _times.AsSpan().BinarySearch(time);
        return found < 0 ? ~found : found;
    }

    /// <summary>
    /// Converts amounts on the innovations in earlier levels, given the level at a step, to amounts on the grid's levels.
    /// </summary>
    public double[] OnLevels(Dictionary<double, double> innovations, int step)
    {
        var amounts = new double[step + 1];
        foreach (var (time, amount) in innovations)
        {
            var clock = Clock(time);
            var after = StepAfter(time);
            var (onBefore, onAfter) = BridgeWeights(after, clock);
            amounts[Math.Max(after - 1, 0)] += amount * onBefore;
            amounts[after] += amount * onAfter;
            amounts[step] -= amount * clock / Clocks[step];
        }

        return amounts;
    }

    private (double OnBefore, double OnStep) BridgeWeights(int step, double clock)
    {
        var first = step == 0 ? 0 : Clocks[step - 1] / clock;
        var second = clock / Clocks[step];
        var perJoint = 1 / (1 - first * first * second * second);
        return (first * (1 - second * second) * perJoint, second * (1 - first * first) * perJoint);
    }

    // The correlation of the levels at two times is the earlier one's clock over the later one's.
    private double Clock(double time) => Math.Exp(factor.Model.MeanReversion * time) * Math.Sqrt(factor.Model.Variance(time));
}
