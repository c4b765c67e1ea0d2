using static System.FormattableString;

namespace RiskPipeline.Load;

/// <summary>Prints each measurement beside its target.</summary>
internal static class Findings
{
    public static void Say(string what, double value, string unit, double? atMost = null) => Console.WriteLine(
        Invariant($"{what,-64}{value,12:#,0.###} {unit,-8}")
        + (atMost is { } target ? Invariant($"target {target:#,0.###}: {(value <= target ? "met" : "MISSED")}") : ""));

    public static double Percentile(this IEnumerable<double> values, double percent)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)Math.Ceiling(percent / 100 * sorted.Count) - 1];
    }
}
