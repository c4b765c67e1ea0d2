using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host;

/// <summary>The pipeline inside one command's process, from its start until the command ends.</summary>
internal sealed class Pipeline : IAsyncDisposable
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly IHost _host;
    private bool _isStarted;

    /// <param name="consumers">Adds the queues that this process works on.</param>
    public Pipeline(IConfiguration configuration, string dataFolder, Action<IServiceCollection>? consumers = null)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(new());
        builder.AddCommandLifetime(configuration, LogLevel.Warning);
        builder.Services.AddRiskPipeline(configuration, dataFolder);
        consumers?.Invoke(builder.Services);
        _host = builder.Build();
    }

    /// <summary>The person who runs the command.</summary>
    public Actor Actor { get; init; } = Actor.OfCommand();

    public T Get<T>()
        where T : notnull => _host.Services.GetRequiredService<T>();

    /// <summary>Opens the store and connects the bus. A command that only reads does not need to call this.</summary>
    public async Task Start(CancellationToken cancellation)
    {
        Get<Database>().Migrate();
        _isStarted = true;
        await _host.StartAsync(cancellation);
        await Get<BusMonitor>().Connected(cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        // Interrupted work stays pending in the store, so a broker that does not answer is not worth waiting for.
        await Stop().WaitAsync(StopTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task Stop()
    {
        if (_isStarted)
        {
            await _host.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await ((IAsyncDisposable)_host).DisposeAsync();
    }
}
