using System.Diagnostics;
using RiskPipeline.Comparisons.Harness;
using static System.FormattableString;

namespace RiskPipeline.Comparisons.Pipeline;

/// <summary>The import of a long history into a new embedded store, by this build and by release 1.0.0.</summary>
internal sealed class ImportComparisons : IComparisons
{
    private const int Names = 200;
    private const double MaximumMegabytes = 500;

    private static readonly int[] TenorYears = [1, 3, 5, 7, 10];

    public IEnumerable<Comparison> Run()
    {
        var weekdays = Effort.Choose(full: 10_000, quick: 1_000);
        var rows = weekdays * Names * TenorYears.Length;
        using var desk = new Desk();
        var file = Path.Combine(desk.Folder, "history.csv");
        File.WriteAllLines(file, History(weekdays));

        var ours = Import(Path.Combine(AppContext.BaseDirectory, "riskpipe.dll"), file);
        var theirs = Import(ReleaseComparisons.ReleasedProgram, file);
        yield return new(Invariant($"Import of {rows:N0} quotes against 1.0.0"), ours.Time, theirs.Time, Target: 3)
        {
            Tolerance = 0,
            Method = "A CSV file, as a command on all cores, by the wall clock. The answer is the sum of the stored spreads. "
                + Invariant($"Peak memory is {ours.Megabytes:0} MB, against {theirs.Megabytes:0} MB. ")
                + Invariant($"Processor time is {ours.CpuSeconds:0} s, against {theirs.CpuSeconds:0} s."),
            Shortfall = ours.Megabytes > MaximumMegabytes ? Invariant($"it takes over {MaximumMegabytes} MB") : null,
        };
    }

    /// <summary>Each name's spreads follow a random walk that reverts to their level, and so are seldom flagged.</summary>
    private static IEnumerable<string> History(int weekdays)
    {
        const double Persistence = 0.99;
        const double DailyRange = 0.07;
        const double SlopePerYear = 0.03;
        var random = new Random(1);
        var logMoves = new double[Names];
        var dates = Enumerable.InfiniteSequence(0, -1).Select(new DateOnly(2025, 6, 30).AddDays)
            .Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).Take(weekdays).Reverse();
        yield return "date,kind,name,tenor,value";
        foreach (var date in dates)
        {
            for (var name = 0; name < Names; name++)
            {
                logMoves[name] = Persistence * logMoves[name] + DailyRange * (random.NextDouble() - 0.5);
                var level = (50 + name) * Math.Exp(logMoves[name]);
                foreach (var years in TenorYears)
                {
                    var spread = level * (1 + SlopePerYear * years);
                    yield return Invariant($"{date:O},cds_spread_bp,NAME{name:000},{years}Y,{spread:0.00}");
                }
            }
        }
    }

    private static (Timed Time, double Megabytes, double CpuSeconds) Import(string program, string file)
    {
        using var desk = new Desk();
        desk.Settings.Clear();
        var command = Shell.Riskpipe(desk, ["import", file]);
        command.ArgumentList[0] = program;
        var start = Stopwatch.GetTimestamp();
        using var process = Process.Start(command)!;
        var errors = process.StandardError.ReadToEndAsync();
        var peakBytes = 0L;
        var cpu = TimeSpan.Zero;
        while (!process.WaitForExit(50))
        {
            try
            {
                process.Refresh();
                peakBytes = Math.Max(peakBytes, process.PeakWorkingSet64);
                cpu = process.TotalProcessorTime;
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It has just ended.
            }
        }

        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException(errors.Result);
        }

        var hundredths = desk.Number($"select sum(cast(round(100 * value) as integer)) from quotes");
        return (new(hundredths / 100.0, seconds), peakBytes / 1e6, cpu.TotalSeconds);
    }
}
