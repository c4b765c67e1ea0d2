using System.Diagnostics;

namespace RiskPipeline.Comparisons.Harness;

/// <summary>An answer, and the time that it takes.</summary>
internal sealed record Timed(double Answer, double Seconds)
{
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(1);

    /// <summary>The best of as many runs as fit into a second, and of at least two, since the first one compiles.</summary>
    public static Timed Of(Func<double> compute)
    {
        var (start, best) = (Stopwatch.GetTimestamp(), new Timed(double.NaN, double.PositiveInfinity));
        for (var run = 0; run < 2 || Stopwatch.GetElapsedTime(start) < Budget; run++)
        {
            var runStart = Stopwatch.GetTimestamp();
            best = new(compute(), Math.Min(best.Seconds, Stopwatch.GetElapsedTime(runStart).TotalSeconds));
        }

        return best;
    }

    /// <summary>The time that a plain simulation would need to bring its standard error down to another.</summary>
    public Timed AtError(double error, double wanted) => this with { Seconds = Seconds * Math.Pow(error / wanted, 2) };
}
