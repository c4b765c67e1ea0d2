using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace RiskPipeline.Host;

/// <summary>Makes a host part of a command: the command line handles Ctrl+C and SIGTERM, and logs go to standard error.</summary>
internal static class CommandLifetime
{
    /// <param name="level">Of our own messages. Libraries say less.</param>
    public static void AddCommandLifetime(this IHostApplicationBuilder builder, IConfiguration configuration, LogLevel level)
    {
        builder.Services.AddSingleton<IHostLifetime, Lifetime>();
        builder.Logging.SetMinimumLevel(LogLevel.Warning)
            .AddFilter("RiskPipeline", level)
            .AddFilter("MassTransit", LogLevel.Error)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddSimpleConsole(lines => (lines.SingleLine, lines.TimestampFormat) = (true, "HH:mm:ss "))
            .AddJsonConsole(json => (json.UseUtcTimestamp, json.TimestampFormat) = (true, "O"))
            .AddConsole(console =>
            {
                console.LogToStandardErrorThreshold = LogLevel.Trace;
                console.FormatterName = Console.IsErrorRedirected ? ConsoleFormatterNames.Json : ConsoleFormatterNames.Simple;
            })
            .AddConfiguration(configuration.GetSection("Logging"));
    }

    private sealed class Lifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
