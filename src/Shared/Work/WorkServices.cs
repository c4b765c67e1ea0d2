using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Quartz;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;

namespace RiskPipeline.Shared.Work;

/// <summary>Registers the consumers of work, and what hands it out.</summary>
public static class WorkServices
{
    private static readonly TimeSpan OutageRetryInterval = TimeSpan.FromMilliseconds(500);

    public static IServiceCollection AddWork(this IServiceCollection services, IConfiguration configuration)
    {
        services.AddSettings<WorkerOptions>(configuration, "Worker");
        return services.AddSingleton<WorkDispatcher>().AddSingleton<UnitRunner>().AddSingleton<WorkSweep>();
    }

    /// <summary>Makes this process consume the queue that carries a type of message.</summary>
    /// <param name="concurrency">How many messages it works on at once. The default is one for each core.</param>
    public static IServiceCollection AddWorkConsumer<TConsumer, TMessage>(
        this IServiceCollection services, int? concurrency = null)
        where TConsumer : class, IConsumer<TMessage>
        where TMessage : WorkMessage
    {
        var queue = WorkQueue.Carrying(typeof(TMessage));
        return services.AddSingleton(queue).AddSingleton<TConsumer>().AddSingleton(new Subscription(
            queue.Name,
            (endpoint, provider) =>
            {
                // A worker holds no message that it is not working on, so that an idle one can take it.
                endpoint.PrefetchCount = concurrency ?? Environment.ProcessorCount;
                endpoint.ConcurrentMessageLimit = endpoint.PrefetchCount;

                // Work is sent to its queue, and not published. A message of an older release is about work that is pending.
                endpoint.ConfigureConsumeTopology = false;
                endpoint.PublishFaults = false;
                endpoint.DiscardSkippedMessages();
                endpoint.UseMessageRetry(retry => retry
                    .Incremental(int.MaxValue, OutageRetryInterval, TimeSpan.Zero).Handle<UnavailableException>());
                endpoint.Consumer(provider.GetRequiredService<TConsumer>);
            }));
    }

    /// <summary>Adds the scheduler of a service, with the jobs that keep work moving.</summary>
    public static IServiceCollection AddSweep(this IServiceCollection services, IConfiguration configuration)
    {
        var interval = services.AddSettings<WorkerOptions>(configuration, "Worker").SweepInterval;
        return services.AddQuartzHostedService().AddQuartz(quartz =>
        {
            quartz.ScheduleJob<SweepJob>(trigger => trigger.WithIdentity("sweep")
                .WithSimpleSchedule(every => every.WithInterval(interval).RepeatForever()));
            quartz.ScheduleJob<FrozenTransactionJob>(trigger => trigger.WithIdentity("frozen")
                .WithSimpleSchedule(every => every.WithInterval(FrozenTransactionJob.Interval).RepeatForever()));
        });
    }
}
