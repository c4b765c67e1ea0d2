using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace RiskPipeline.Shared.Hosting;

/// <summary>
/// The counters, histograms and traces of a process's own work. The state of the store is in <see cref="Web.StoreGauges"/>.
/// </summary>
public static class Telemetry
{
    public const string Name = "RiskPipeline";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Traces { get; } = new(Name);

    public static Counter<long> Quotes { get; } = Count("quotes", "Quotes stored, usable or not.");

    public static Counter<long> Rejected { get; } = Count("quotes.rejected", "Quotes that are stored but not used.");

    public static Counter<long> Flagged { get; } = Count("quotes.flagged", "Quotes that are used although they look wrong.");

    public static Counter<long> Refused { get; } = Count("submissions.refused", "Requests, files and messages refused whole.");

    public static Counter<long> Unavailable { get; } = Count("requests.unavailable", "Requests that met an outage.");

    public static Counter<long> UnitsRun { get; } = Count("units.run", "Units calibrated or valued.");

    public static Counter<long> UnitsFaulted { get; } = Count("units.faulted", "Units that failed through a bug.");

    public static Counter<long> StreamsDropped { get; } = Count("streams.dropped", "Event streams ended for being too slow.");

    public static Histogram<double> Latency { get; } = Durations(
        "latency",
        "From the oldest input of a batch of units to its stored results.",
        [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60]);

    public static Histogram<double> CloseDuration { get; } =
        Durations("close.duration", "From the start of a close to its seal.", 1, 2.5, 5, 15, 30, 60, 120, 300, 900, 3600);

    /// <summary>Reports the counters at 0, since an alert on a rise cannot see a counter's first value.</summary>
    public static void StartCounters() => Array.ForEach(
        [Quotes, Rejected, Flagged, Refused, Unavailable, UnitsFaulted, StreamsDropped], counter => counter.Add(0));

    /// <summary>The tag that attributes a measurement to a queue.</summary>
    public static KeyValuePair<string, object?> Queue(string queue) => new("queue", queue);

    private static Counter<long> Count(string name, string description) =>
        Meter.CreateCounter<long>($"riskpipe.{name}", description: description);

    private static Histogram<double> Durations(string name, string description, params double[] bucketBounds) =>
        Meter.CreateHistogram<double>(
            $"riskpipe.{name}", "s", description, advice: new() { HistogramBucketBoundaries = bucketBounds });
}
