using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// The outlook of a market trigger, from one batch of filter paths (Rösler 2015, section 5.3.2). The bond converts when the share
/// price first falls to a barrier. The paths give only the unconverted fraction of the survivors and of the defaults; both totals
/// are exact.
/// </summary>
internal sealed class MarketOutlook : ConversionOutlook
{
    /// <summary>A crossing probability below exp(−30) is taken as 0.</summary>
    private const double MaxCrossingExponent = 30;

    private readonly double _barrier;
    private readonly double _timeStep;
    private readonly Period[] _periods;

    private MarketOutlook(NoisyFirm bank, double barrier, double horizon, IEnumerable<FilterPathState[]> paths, double[] survival)
        : base(bank, horizon)
    {
        var sums = new PathSums[survival.Length - 1];
        var relativeBarrier = barrier / bank.Equity;
        foreach (var path in paths)
        {
            Accumulate(path, relativeBarrier, sums);
        }

        _barrier = barrier;
        _timeStep = horizon / sums.Length;
        _periods = new Period[sums.Length];
        var before = 1.0;
        var distance = bank.Firm.DistanceAt(barrier);
        foreach (var (k, sum) in sums.Index())
        {
            var after = survival[k + 1] * sum.Unconverted / sum.Weight;
            var defaulted = sum.Defaulted > 0 ? (survival[k] - survival[k + 1]) * sum.UnconvertedDefaulted / sum.Defaulted : 0;
            if (sum.Crossing > 0)
            {
                distance = sum.CrossingAssets / sum.Crossing;
            }

            _periods[k] = new(AtStart: before, Converted: before - after - defaulted, defaulted, distance);
            before = after;
        }
    }

    /// <summary>
    /// Independent outlooks of equal weight. A price is the mean over them, and their scatter gives its standard error.
    /// </summary>
    /// <param name="barrier">The market cap at which the bond converts.</param>
    public static IReadOnlyList<MarketOutlook> Simulate(
        NoisyFirm bank, double barrier, double horizon, FilterSimulation simulation)
    {
        Require.That(Require.Positive(barrier, "the trigger price") < bank.Equity, "the share price is at or below its trigger");
        Require.Positive(horizon, "the time to maturity");
        var paths = new FilterPaths(bank, horizon, simulation, new(bank.Firm.MeanEquityAfter, Unit: bank.Equity));
        double[] survival = [.. Enumerable.Range(0, paths.Steps + 1).Select(k => bank.Survival(horizon * k / paths.Steps))];
        var batches = Enumerable.Range(0, FilterSimulation.Batches).Select(paths.Batch);
        return [.. batches.Select(batch => new MarketOutlook(bank, barrier, horizon, batch, survival))];
    }

    internal override IEnumerable<(double Time, double Value)> AtConversion(
        Func<double, double> ofDistance, double until, double rate) =>
        Discounted(period => period.Converted * ofDistance(period.Distance), until, rate);

    internal override IEnumerable<(double Time, double Value)> AtEarlierDefault(double until) =>
        Discounted(period => period.Defaulted, until, Bank.Firm.Rate);

    internal override double EquityAt(double distance) => _barrier;

    private protected override double FindUnconverted(double time)
    {
        var k = Math.Min((int)(time / _timeStep), _periods.Length - 1);
        return _periods[k].AtStart - (time / _timeStep - k) * (_periods[k].Converted + _periods[k].Defaulted);
    }

    /// <summary>
    /// Adds a path to the sums of each time step, converting the fraction whose Brownian bridge touches the barrier.
    /// </summary>
    private static void Accumulate(FilterPathState[] path, double barrier, PathSums[] sums)
    {
        var unconverted = 1.0;
        var gap = 1 - barrier;
        var slope = path[0].Slope;
        for (var k = 0; k < path.Length; k++)
        {
            ref var sum = ref sums[k];
            var now = path[k];
            var nextGap = now.Price - barrier;
            var crossing = unconverted;
            if (unconverted != 0 && nextGap > 0)
            {
                // A Brownian bridge between two gaps touches 0 with probability exp(−2 × gap × nextGap / variance).
                var exponent = 2 * gap * nextGap / Math.Abs(slope * now.Slope * now.InnovationVariance);
                crossing = exponent < MaxCrossingExponent ? unconverted * Math.Exp(-exponent) : 0;
            }

            sum.Weight += now.Weight;
            sum.Unconverted += now.Weight * (unconverted - crossing);
            sum.Defaulted += now.DefaultWeight;
            sum.UnconvertedDefaulted += now.DefaultWeight * (unconverted - crossing / 2);
            if (crossing > 0)
            {
                // The assets are taken back along the price's slope, to where the price met the barrier.
                sum.Crossing += now.Weight * crossing;
                sum.CrossingAssets += now.Weight * crossing * (now.LogAssets - 2 * nextGap / (slope + now.Slope));
            }

            unconverted -= crossing;
            gap = nextGap;
            slope = now.Slope;
        }
    }

    /// <summary>The discounted amount of each time step, paid in its middle. The last step may count only in part.</summary>
    private IEnumerable<(double Time, double Value)> Discounted(Func<Period, double> amount, double until, double rate) =>
        from k in Enumerable.Range(0, _periods.Length)
        let fraction = Math.Min(until / _timeStep - k, 1)
        where fraction > 0
        let time = (k + fraction / 2) * _timeStep
        select (time, Math.Exp(-rate * time) * fraction * amount(_periods[k]));

    /// <summary>
    /// One time step: the probability of being unconverted at its start, those of conversion and of default in it, and ln(V/K) at
    /// its conversions.
    /// </summary>
    private readonly record struct Period(double AtStart, double Converted, double Defaulted, double Distance);

    /// <summary>Sums over the paths in one time step, each weighted by the path's weight.</summary>
    private record struct PathSums(
        double Weight, double Unconverted, double Defaulted, double UnconvertedDefaulted, double Crossing, double CrossingAssets);
}
