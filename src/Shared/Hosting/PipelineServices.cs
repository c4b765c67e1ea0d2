using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Hosting;

/// <summary>Registers what all four services stand on.</summary>
public static class PipelineServices
{
    /// <summary>
    /// PostgreSQL if it has a connection string, otherwise SQLite in the data folder. The schema is brought up to date.
    /// </summary>
    public static IServiceCollection AddStore(this IServiceCollection services, IConfiguration configuration, string dataFolder)
    {
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddSingleton(_ =>
            {
                Database database = configuration.GetConnectionString("Postgres") is { Length: > 0 } postgres
                    ? new PostgresDatabase(postgres)
                    : new SqliteDatabase(dataFolder);
                database.Migrate();
                return database;
            })
            .AddSingleton<BookReader>()
            .AddSingleton<StepCatalog>()
            .AddSingleton<Evaluators>();
    }

    /// <summary>The bus, with every lane and subscription that has been added before this call.</summary>
    public static IServiceCollection AddBus(this IServiceCollection services, IConfiguration configuration)
    {
        var broker = new Broker(configuration.GetConnectionString("RabbitMq"));
        var hasLanes = services.Any(service => service.ServiceType == typeof(Lane));
        if (hasLanes)
        {
            services.Configure<WorkerOptions>(configuration.GetSection("Worker"));
            services.AddSingleton<Claims>().AddSingleton<CoreBudget>().AddSingleton<UnitRunner>().AddHostedService<Heartbeat>();
        }

        services.AddSingleton(broker).AddSingleton<Messenger>().AddSingleton<BusMonitor>();
        services.AddMassTransit(bus => broker.Configure(bus, provider => provider.GetServices<Subscription>()));
        return hasLanes ? services.AddHostedService<Sweep>() : services;
    }

    public static IServiceCollection AddStep<TStep>(this IServiceCollection services)
        where TStep : Step => services.AddSingleton<Step, TStep>();

    /// <summary>Makes this process run a lane's units whenever the event <typeparamref name="TPrompt"/> is published.</summary>
    public static IServiceCollection AddLane<TPrompt>(this IServiceCollection services, Lane lane)
        where TPrompt
            : class, IPrompt => services.AddSingleton(lane).AddSingleton(new Subscription(lane.Queue, (endpoint, provider) =>
        {
            // The bus is still being built here, and the consumer needs it.
            var consumer = new Lazy<UnitConsumer>(() => ActivatorUtilities.CreateInstance<UnitConsumer>(provider, lane));
            endpoint.Handler<TPrompt>(context => consumer.Value.Consume(context.Message));
            endpoint.ConfigureMessageTopology<WorkDue>(false);
            endpoint.Handler<WorkDue>(context => consumer.Value.Consume(context.Message));
        }));
}
