using Quartz;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Work;

/// <summary>The Quartz job that frees the locks of frozen processes. The sweep cannot, since it may wait for one.</summary>
[DisallowConcurrentExecution]
internal sealed class FrozenTransactionJob(Database database) : IJob
{
    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(2);

    public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        try
        {
            database.EndFrozenTransactions();
        }
        catch (UnavailableException)
        {
            // Readiness reports it.
        }

        return ValueTask.CompletedTask;
    }
}
