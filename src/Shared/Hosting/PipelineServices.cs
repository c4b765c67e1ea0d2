using System.ComponentModel.DataAnnotations;
using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Shared.Hosting;

/// <summary>Registers what ingestion, calibration, valuation and reporting all depend on.</summary>
public static class PipelineServices
{
    /// <summary>Adds the store: PostgreSQL if a connection string is set, and otherwise SQLite in the data folder.</summary>
    public static IServiceCollection AddStore(this IServiceCollection services, IConfiguration configuration, string dataFolder)
    {
        RefuseUnknownConnections(configuration);
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddSingleton<Database>(_ => configuration.GetConnectionString("Postgres") is { Length: > 0 } postgres
                ? new PostgresDatabase(postgres)
                : new SqliteDatabase(dataFolder))
            .AddSingleton<BookReader>()
            .AddSingleton<StepCatalog>()
            .AddSingleton<Evaluators>();
    }

    /// <summary>Adds the bus, with every subscription that is added before or after this call.</summary>
    public static IServiceCollection AddBus(this IServiceCollection services, IConfiguration configuration)
    {
        var broker = Broker.Of(configuration);
        services.AddSingleton(broker).AddSingleton<Messenger>().AddSingleton<BusMonitor>().AddWork(configuration);
        return services.AddMassTransit(bus => broker.Configure(bus, provider => provider.GetServices<Subscription>()));
    }

    /// <summary>Binds and validates a section of the configuration. A mistyped key or value is refused at once.</summary>
    public static T AddSettings<T>(this IServiceCollection services, IConfiguration configuration, string section)
        where T : class, new()
    {
        try
        {
            var settings = configuration.GetSection(section).Get<T>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new();
            Validator.ValidateObject(settings, new(settings), validateAllProperties: true);
            services.AddSingleton(settings);
            return settings;
        }
        catch (Exception error) when (error is InvalidOperationException or ValidationException)
        {
            var keys = string.Join(", ", typeof(T).GetProperties().Where(key => key.CanWrite).Select(key => key.Name));
            var cause = error.Message.Replace("'ErrorOnUnknownConfiguration' was set on the provided BinderOptions, but ", "");
            throw new RefusedException($"the configuration's {section} section, which takes {keys}, cannot be used: {cause}");
        }
    }

    public static IServiceCollection AddStep<TStep>(this IServiceCollection services)
        where TStep : Step => services.AddSingleton<Step, TStep>();

    /// <summary>Adds a background loop, as a hosted service and also as a singleton that others can wake.</summary>
    public static IServiceCollection AddBackgroundLoop<T>(this IServiceCollection services)
        where T : BackgroundLoop
    {
        services.TryAddSingleton<T>();
        return services.AddHostedService(provider => provider.GetRequiredService<T>());
    }

    // Without its connection string a process would run on the embedded store, so a misspelt one must not be passed over.
    private static void RefuseUnknownConnections(IConfiguration configuration)
    {
        string[] known = ["ConnectionStrings__Postgres", "ConnectionStrings__RabbitMq"];
        var keys = configuration.AsEnumerable().Where(setting => !string.IsNullOrEmpty(setting.Value))
            .Select(setting => setting.Key.Replace(":", "__"))
            .Where(key => key.StartsWith("ConnectionString", StringComparison.OrdinalIgnoreCase)
                || Names.ClosestMatch(key, known) is not null);
        if (keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new RefusedException($"{unknown} is no setting; expected {string.Join(" or ", known)}");
        }
    }
}
