using Microsoft.Extensions.Diagnostics.HealthChecks;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Shared.Web;

/// <summary>A connection to the broker, besides the bus, that must be open before its process is ready.</summary>
public interface IBrokerClient
{
    bool IsConnected { get; }
}

/// <summary>
/// Checks whether this process can do its work: the store can be written, its build is current and the broker is connected.
/// </summary>
internal sealed class ReadinessCheck(
    Database database, Broker broker, BusMonitor bus, IEnumerable<IBrokerClient> clients, StepCatalog steps,
    WorkSweep sweep) : IHealthCheck
{
    public const string Name = "ready";

    private volatile bool _hasReachedBroker;

    // An exception, as in an outage of the database, is reported by the health check service as unhealthy with its message.
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(Check());

    private HealthCheckResult Check()
    {
        database.TestWrite();
        var isBusHealthy = bus.IsHealthy;
        sweep.Start();
        var liveBuild = database.Read(Head.Read).LiveBuild;
        if (liveBuild != steps.Build && sweep.IsLiveWorker)
        {
            return HealthCheckResult.Unhealthy(
                $"The build {liveBuild} has taken over the live results from this one, {steps.Build}");
        }

        if (isBusHealthy && clients.All(client => client.IsConnected))
        {
            _hasReachedBroker = true;
            return HealthCheckResult.Healthy();
        }

        // Quotes are stored without the broker, so once it has been reached a load balancer should go on sending them.
        var status = _hasReachedBroker ? HealthStatus.Degraded : HealthStatus.Unhealthy;
        return new(status, $"{broker.Description} is not connected, so results lag");
    }
}
