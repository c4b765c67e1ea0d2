using System.Diagnostics;
using RiskPipeline.Comparisons.Harness;
using RiskPipeline.Load;

namespace RiskPipeline.Comparisons.Pipeline;

/// <summary>A close of the desk book with default settings, by this build and by release 1.0.0.</summary>
internal sealed class ReleaseComparisons : IComparisons
{
    // The answer is the book's value before CVA, since the release had other defaults for collateral and for rates.
    private const double RelativeTolerance = 0.01;

    public static string ReleasedProgram => Environment.GetEnvironmentVariable("RISKPIPE_RELEASED")
        ?? throw new InvalidOperationException("RISKPIPE_RELEASED must name the riskpipe.dll of 1.0.0, as run.sh sets it.");

    public IEnumerable<Comparison> Run()
    {
        var built = Path.Combine(AppContext.BaseDirectory, "riskpipe.dll");
        foreach (var (sensitivities, target) in new[] { ("none", 4), ("full", 10) })
        {
            var ours = Close(built, sensitivities).Result;
            var theirs = Close(ReleasedProgram, sensitivities).Result;
            yield return new($"Close against 1.0.0, with sensitivities at {sensitivities}", ours.Pv, theirs.Pv, target)
            {
                Tolerance = RelativeTolerance * Math.Abs(theirs.Pv.Answer),
                Method = $"The desk book at {StoredBook.Large:0%} of its size, as a command on all cores. The answer is its PV. "
                    + $"The median set's error is {ours.Error:0.00%} of CVA + DVA, against {theirs.Error:0.00%}.",
                Shortfall = ours.Error > Math.Min(theirs.Error, 0.01) ? "the standard error is too large" : null,
            };
        }
    }

    /// <summary>
    /// The time of a close with the book's PV, and the median standard error of a set's CVA over its CVA + DVA.
    /// </summary>
    private static async Task<(Timed Pv, double Error)> Close(string program, string sensitivities)
    {
        using var desk = new Desk();
        Task<string> Command(params string[] arguments) => Shell.Run("dotnet", [program, .. arguments, "--data", desk.Data]);

        var book = StoredBook.Generated(StoredBook.Large);
        string[] tables = [.. book.Tables(), book.OpeningQuotes(), $"setting,value\nsensitivities,{sensitivities}"];
        await Command(["import", .. tables.Select(table => desk.File(table))]);

        var start = Stopwatch.GetTimestamp();
        await Command("close", "--date", DeskBook.Yesterday);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        var report = Report.Parse(await Command("report", "--format", "json"));
        var errors = report.Rows.Where(row => row is { Scope: "netting_set", Measure: "cva" })
            .Select(cva => cva.StdError!.Value / (cva.Value!.Value + report[cva.Id, "dva"]))
            .Order()
            .ToList();
        return (new(report["total", "pv"], [seconds]), errors[errors.Count / 2]);
    }
}
