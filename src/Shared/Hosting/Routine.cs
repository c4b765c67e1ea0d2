using Microsoft.Extensions.Hosting;

namespace RiskPipeline.Shared.Hosting;

/// <summary>
/// Background work that is done at the start and then at intervals. An outage only puts it off until the next round.
/// </summary>
public abstract class Routine(TimeSpan interval) : BackgroundService
{
    protected abstract Task Round();

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await Round();
            }
            catch (UnavailableException)
            {
                // Whoever waits for the work reports the outage.
            }

            await Task.Delay(interval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
