using MassTransit;
using RiskPipeline.Shared.Messages;

namespace RiskPipeline.Shared.Hosting;

/// <summary>A queue that this process consumes, one message at a time.</summary>
public sealed record Subscription(string Queue, Action<IReceiveEndpointConfigurator, IServiceProvider> Configure);

/// <summary>The transport: RabbitMQ if it has an address, otherwise memory.</summary>
public sealed class Broker
{
    public const string ErrorQueue = "riskpipe-errors";

    public Broker(string? address)
    {
        if (!string.IsNullOrWhiteSpace(address))
        {
            Address = Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri.Scheme is "amqp" or "amqps"
                ? uri
                : throw new RefusedException("ConnectionStrings__RabbitMq must look like amqp://user:password@localhost:5672/");
        }
    }

    public Uri? Address { get; }

    public string Description => Address is null ? "The in-memory transport" : $"RabbitMQ at {Address.Authority}";

    internal void Configure(IBusRegistrationConfigurator bus, Func<IServiceProvider, IEnumerable<Subscription>> subscriptions)
    {
        // Otherwise MassTransit reports its usage to its vendor. The variable would override the call.
        Environment.SetEnvironmentVariable("MASSTRANSIT_USAGE_TELEMETRY", null);
        bus.DisableUsageTelemetry();
        if (Address is null)
        {
            bus.UsingInMemory((services, memory) => Subscribe(memory, services, subscriptions(services)));
            return;
        }

        bus.UsingRabbitMq((services, rabbit) =>
        {
            rabbit.Host(Address, host =>
            {
                host.PublisherConfirmation = true;
                host.RequestedConnectionTimeout(TimeSpan.FromSeconds(5));
                host.Heartbeat(TimeSpan.FromSeconds(10));
            });
            rabbit.Publish<UnitFaulted>(faults => faults.BindQueue(ErrorQueue, ErrorQueue, queue => queue.SetQuorumQueue()));
            Subscribe(rabbit, services, subscriptions(services));
        });
    }

    private static void Subscribe(IBusFactoryConfigurator bus, IServiceProvider services, IEnumerable<Subscription> subscriptions)
    {
        foreach (var subscription in subscriptions)
        {
            bus.ReceiveEndpoint(subscription.Queue, endpoint =>
            {
                (endpoint as IRabbitMqReceiveEndpointConfigurator)?.SetQuorumQueue();

                // A prompt that waits behind a busy consumer is one that an idle process cannot take.
                (endpoint.PrefetchCount, endpoint.ConcurrentMessageLimit) = (1, 1);
                subscription.Configure(endpoint, services);
            });
        }
    }
}
