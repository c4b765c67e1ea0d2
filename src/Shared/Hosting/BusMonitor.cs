using MassTransit;

namespace RiskPipeline.Shared.Hosting;

/// <summary>Lets a command fail when the broker is down, where a service would wait for it.</summary>
public sealed class BusMonitor(IBusControl bus, Broker broker, TimeProvider clock)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public bool IsHealthy => bus.CheckHealth().Status == BusHealthStatus.Healthy;

    /// <summary>Returns once the broker is connected and every queue is consumed.</summary>
    /// <exception cref="UnavailableException">That did not happen in time.</exception>
    public async Task Connected(CancellationToken cancellation)
    {
        for (var start = clock.GetTimestamp(); !IsHealthy; await Task.Delay(10, cancellation))
        {
            if (clock.GetElapsedTime(start) > Patience)
            {
                var cause = bus.CheckHealth().Endpoints.Values.Select(endpoint => endpoint.Exception)
                    .FirstOrDefault(error => error is not null);
                throw new UnavailableException(
                    $"{broker.Description} is not available: {cause?.GetBaseException().Message ?? "no answer"}");
            }
        }
    }
}
