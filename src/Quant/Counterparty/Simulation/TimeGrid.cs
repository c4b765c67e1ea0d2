namespace RiskPipeline.Quant.Counterparty.Simulation;

/// <summary>
/// Cuts the life of a netting set into time steps. Exposure in the middle of a step stands for all of it. The grid depends on
/// dates alone, so no quote moves it.
/// </summary>
internal sealed class TimeGrid
{
    private const double DefaultStepsPerYear = 8;

    // A short set has at least this many steps, since the accrual of its coupons may be most of its exposure.
    private const int MinSteps = 24;

    // By default a step grows to this fraction of the time that has passed.
    private const double RelativeStep = 1.0 / 16;

    // Steps grow no further than this many years. No coupon period is near a small multiple of it, so they sample every phase.
    private const double LongestStep = 0.382;

    // Exposure starts like the square root of time, and a distressed name may be gone in days, so steps start short and double.
    private const int Doublings = 5;

    // A quarter that is a few days too long does not get a further step.
    private const double Slack = 0.25;

    /// <param name="breaks">The times at which exposure jumps. No step spans one, and the last is the end.</param>
    /// <param name="stepsPerYear">
    /// A fixed number of steps a year, or null for the default, which thins out after two years.
    /// </param>
    public TimeGrid(IReadOnlyCollection<double> breaks, double? stepsPerYear = null)
    {
        var life = breaks.Max();
        var longestAllowed = life / MinSteps;
        var step = Math.Min(1 / Require.Positive(stepsPerYear ?? DefaultStepsPerYear, "the steps a year"), longestAllowed);
        var clock = new StepClock(step, stepsPerYear is null ? Math.Min(LongestStep, longestAllowed) : step, life);
        List<double> edges = [0];
        foreach (var end in breaks.Distinct().Order())
        {
            var from = clock.Steps(edges[^1]);
            var to = clock.Steps(end);
            var count = (int)Math.Max(Math.Ceiling(to - from - Slack), 1);
            edges.AddRange(Enumerable.Range(1, count - 1).Select(index => clock.Time(from + (to - from) * index / count)));
            edges.Add(end);
        }

        Edges = [.. edges];
        Times = MiddlesOf(Edges);
    }

    private TimeGrid(double[] edges)
    {
        Edges = edges;
        Times = MiddlesOf(edges);
    }

    /// <summary>The ends of the steps, in years, starting with 0.</summary>
    public double[] Edges { get; }

    /// <summary>The middle of each step, at which the paths are simulated.</summary>
    public double[] Times { get; }

    public int Steps => Times.Length;

    public double End => Edges[^1];

    /// <summary>
    /// A grid of a few steps that lengthen as the square root of time. It suits a difference between two valuations, in which
    /// most of the error of its steps cancels.
    /// </summary>
    public static TimeGrid Coarse(double end, int steps, IEnumerable<double> breaks)
    {
        var edges = Enumerable.Range(0, steps + 1).Select(step => end * Math.Pow((double)step / steps, 2));
        return new(edges: [.. edges.Union(breaks).Order()]);
    }

    /// <summary>The time of a step. Before the first it is today, and after the last it is the end.</summary>
    public double TimeOf(int step) => step < 0 ? 0 : step < Steps ? Times[step] : End;

    /// <summary>The years that a step stands for.</summary>
    public double Length(int step) => Edges[step + 1] - Edges[step];

    /// <summary>The years from the time of the step before.</summary>
    public double Elapsed(int step) => TimeOf(step) - TimeOf(step - 1);

    /// <summary>The number of steps that start before a time.</summary>
    public int StepsUntil(double time) => Math.Min(Edges.Count(edge => edge < time), Steps);

    private static double[] MiddlesOf(double[] edges) => [.. edges.Zip(edges.Skip(1), (start, end) => (start + end) / 2)];

    // Converts between years and the number of steps that they would take if there were no breaks.
    private sealed class StepClock
    {
        private readonly List<double> _ticks = [0];

        public StepClock(double step, double longestStep, double end)
        {
            for (var time = step / (1 << Doublings); _ticks[^1] <= end;)
            {
                _ticks.Add(time);
                time += Math.Min(time, Math.Clamp(RelativeStep * time, step, longestStep));
            }
        }

        public double Steps(double time)
        {
            var found = _ticks.BinarySearch(time);
            var tick = found < 0 ? ~found - 1 : found;
            return tick + (time - _ticks[tick]) / (_ticks[tick + 1] - _ticks[tick]);
        }

        public double Time(double steps) => double.Lerp(_ticks[(int)steps], _ticks[(int)steps + 1], steps - (int)steps);
    }
}
