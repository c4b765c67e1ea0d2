using Microsoft.Extensions.Logging;
using Quartz;

namespace RiskPipeline.Shared.Work;

/// <summary>The Quartz job that runs the sweep in a service.</summary>
[DisallowConcurrentExecution]
internal sealed partial class SweepJob(WorkSweep sweep, ILogger<SweepJob> log) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        try
        {
            await sweep.Run();
        }
        catch (Exception error) when (error is UnavailableException or RefusedException)
        {
            // Readiness reports an outage, or a store that this build cannot use, once rather than at every sweep.
            LogPutOff(error.Message);
        }
    }

    [LoggerMessage(LogLevel.Debug, "The sweep is put off: {Reason}")]
    private partial void LogPutOff(string reason);
}
