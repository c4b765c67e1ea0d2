using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Host;

/// <summary>One running process of the service.</summary>
public sealed class Service : IAsyncDisposable
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    /// <summary>The time that requests and batches under way get to finish when the service stops.</summary>
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan DisposeTimeout = TimeSpan.FromSeconds(5);

    private readonly WebApplication _app;

    /// <param name="extend">Adds services, or replaces some.</param>
    public Service(IConfiguration configuration, string dataFolder, Roles roles, Action<IServiceCollection>? extend = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration.AddInMemoryCollection(
            configuration.AsEnumerable().Where(setting => setting.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        builder.AddCommandLifetime(configuration, LogLevel.Information);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = DrainTimeout)
            .AddRiskPipeline(configuration, dataFolder).AddRoles(roles, configuration);
        builder.AddWeb(configuration, (configuration["Urls"] ?? DefaultUrl).Split(';', StringSplitOptions.TrimEntries));
        extend?.Invoke(builder.Services);
        _app = builder.Build();
        _app.UseWeb();
    }

    public IServiceProvider Services => _app.Services;

    /// <summary>What the process runs on, and when it will next close, for its start-up line.</summary>
    public string Description =>
        $"{Services.GetRequiredService<Database>().Description}. {Services.GetRequiredService<Broker>().Description}. "
        + $"Build {Services.GetRequiredService<StepCatalog>().Build}. "
        + (Services.GetService<ScheduledCloseJob>()?.Next is { } next
            ? FormattableString.Invariant($"The next scheduled close is at {next:yyyy-MM-dd HH:mm} UTC.")
            : "This process schedules no close.");

    /// <returns>The addresses that it listens on.</returns>
    public async Task<IReadOnlyList<string>> Start(CancellationToken cancellation)
    {
        var database = Services.GetRequiredService<Database>();
        try
        {
            database.Migrate();
            Services.GetService<ScheduledCloseJob>()?.RequireKnownCalendar();
        }
        catch (UnavailableException) when (database is PostgresDatabase)
        {
            // The database server may start later. Until then the process is not ready, and logs why.
        }

        try
        {
            await _app.StartAsync(cancellation);
            Telemetry.StartCounters();
            return [.. _app.Urls];
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException or InvalidOperationException)
        {
            throw new RefusedException($"{error.Message} Choose the address with --urls.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        // Interrupted work stays pending in the store, so neither step is waited for indefinitely.
        await _app.StopAsync().WaitAsync(DrainTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _app.DisposeAsync().AsTask().WaitAsync(DisposeTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
