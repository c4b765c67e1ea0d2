using System.Diagnostics.Metrics;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Web;

/// <summary>The state of the store as metrics, read at each scrape. During an outage they are absent rather than stale.</summary>
internal sealed class StoreGauges : IDisposable
{
    private readonly Meter _meter = new(Telemetry.Name);
    private ServiceStatus? _status;

    public StoreGauges(Database database, TimeProvider clock, BusMonitor bus)
    {
        // Gauges are read in the order of their creation, so the first one reads the store for all of them.
        int RefreshStatus()
        {
            _status = Read(database, clock);
            return _status is null ? 0 : 1;
        }

        _meter.CreateObservableGauge("riskpipe.database.up", RefreshStatus, description: "1 if it answers.");
        _meter.CreateObservableGauge("riskpipe.broker.up", () => bus.IsHealthy ? 1 : 0, description: "1 if it is connected.");
        _meter.CreateObservableGauge(
            "riskpipe.units.due",
            () => _status?.DueUnits.Select(pending => new Measurement<int>(
                pending.Value, [new("stage", pending.Key.ToSnakeCase())])) ?? [],
            description: "Live units that wait to be run.");
        Gauge("sequence.accepted", null, "The newest batch.", status => status.AcceptedSequence);
        Gauge("sequence.valued", null, "The newest batch that all live values reflect.", status => status.ValuedSequence);
        Gauge("oldest_result_age", "s", "How far the oldest live value lags its inputs.", status => status.OldestDueSeconds);
        Gauge("closes.under_way", null, "Closes that are not yet sealed.", status => status.ClosesUnderWay.Count);
        Gauge(
            "last_snapshot_age",
            "s",
            "Since the snapshot of the last date was sealed.",
            status => (clock.GetUtcNow().UtcDateTime - status.LastSnapshot?.SealedAt)?.TotalSeconds);
    }

    public void Dispose() => _meter.Dispose();

    private static ServiceStatus? Read(Database database, TimeProvider clock)
    {
        try
        {
            return database.Read(session => ServiceStatus.Read(session, clock));
        }
        catch (UnavailableException)
        {
            return null;
        }
    }

    private void Gauge(string name, string? unit, string description, Func<ServiceStatus, double?> read) =>
        _meter.CreateObservableGauge<double>(
            $"riskpipe.{name}", () => _status is { } status && read(status) is { } value ? [new(value)] : [], unit, description);
}
