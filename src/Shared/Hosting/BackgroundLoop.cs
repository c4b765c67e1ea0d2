using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace RiskPipeline.Shared.Hosting;

/// <summary>
/// Background work that runs at the start, whenever it is woken, and after an interval without being woken. Any number of
/// wake-ups during a run cause one more run. A run that fails is logged, and the next one tries again.
/// </summary>
public abstract partial class BackgroundLoop(TimeSpan interval, ILogger log) : BackgroundService
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMilliseconds(250);

    private readonly Channel<bool> _wakeUps =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    /// <summary>The pause after each run, as a multiple of its run time. It leaves the cores to more urgent work.</summary>
    protected virtual double CooldownFactor => 0;

    public void Wake() => _wakeUps.Writer.TryWrite(true);

    /// <param name="stopping">Signals that the host is stopping. A run that has begun may still finish.</param>
    protected abstract Task RunOnce(CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            var started = Stopwatch.GetTimestamp();
            var succeeded = await TryRunOnce(stoppingToken);
            var pause = succeeded ? CooldownFactor * Stopwatch.GetElapsedTime(started) : PauseAfterFailure;
            await Task.Delay(pause, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            using var wakeAfterInterval = new Timer(_ => Wake(), null, interval, Timeout.InfiniteTimeSpan);
            using var wakeOnStop = stoppingToken.Register(Wake);
            await _wakeUps.Reader.ReadAsync(CancellationToken.None);
        }
    }

    private async Task<bool> TryRunOnce(CancellationToken stopping)
    {
        try
        {
            await RunOnce(stopping);
            return true;
        }
        catch (Exception error)
        {
            // An outage, or a store that this build cannot use, is reported by whoever is waiting for the work.
            var isExpected = error is UnavailableException or RefusedException || stopping.IsCancellationRequested;
            LogFailure(log, isExpected ? LogLevel.Debug : LogLevel.Error, GetType().Name, error);
            return false;
        }
    }

    [LoggerMessage("{Routine} failed and will try again")]
    private static partial void LogFailure(ILogger log, LogLevel level, string routine, Exception error);
}
