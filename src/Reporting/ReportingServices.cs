using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Quartz;
using RiskPipeline.Reporting.Analysis;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Consumers;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Reporting.Dashboard;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Http;
using RiskPipeline.Reporting.Inputs;
using RiskPipeline.Reporting.Limits;
using RiskPipeline.Reporting.Live;
using RiskPipeline.Reporting.Operations;
using RiskPipeline.Reporting.PriceVerification;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Reporting.Retention;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Reporting.Stress;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Web;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Reporting;

/// <summary>Registers the parts of the reporting service.</summary>
public static class ReportingServices
{
    /// <summary>Adds what reads and checks results and starts closes. None of it runs in the background.</summary>
    public static IServiceCollection AddSnapshots(this IServiceCollection services) => services
        .AddSingleton<SnapshotReader>()
        .AddSingleton<LiveResults>()
        .AddSingleton<SummaryReader>()
        .AddSingleton<ReportWriter>()
        .AddSingleton<OutdatedSnapshots>()
        .AddSingleton<Verifier>()
        .AddSingleton<WhatIf>()
        .AddSingleton<Archive>()
        .AddStep<StressStep>()
        .AddSingleton<Closer>()
        .AddSingleton<CloseSeries>()
        .AddSingleton<SignOffs>()
        .AddSingleton<ControlSections>()
        .AddSingleton<PriceVerifier>()
        .AddSingleton<Archiver>()
        .AddSingleton<FailedWork>();

    /// <summary>Adds the consumer that seals a close once all its units are valued.</summary>
    public static IServiceCollection AddSealing(this IServiceCollection services) => services
        .AddSingleton<Sealer>().AddWorkConsumer<SealingConsumer, CloseValued>(concurrency: 1);

    /// <summary>Adds the outputs of a running service: routes, the event stream, the results exchange and report files.</summary>
    public static IServiceCollection AddOutputs(this IServiceCollection services, IConfiguration configuration)
    {
        services.AddSettings<HistoryOptions>(configuration, "History");
        services.AddRoutes(ResultRoutes.Map).AddRoutes(CloseRoutes.Map).AddRoutes(EventRoute.Map);
        services.AddSingleton<AnalysisQueue>().AddSingleton<QuestionRoutes>().AddRoutes(QuestionRoutes.Map);
        services.AddHostedService<LimitGauges>().AddRoutes(WatchlistRoute.Map);
        services.AddSingleton<WhatIfRoutes>().AddRoutes(WhatIfRoutes.Map);
        services.AddRoutes(SignOffRoutes.Map).AddRoutes(PriceVerificationRoute.Map).AddBackgroundLoop<PendingEffectsLoop>();
        services.AddDashboard().AddReportFolder(configuration);
        ArchiveJob.AddTo(services, configuration);
        if (Broker.Of(configuration).Address is not null)
        {
            services.AddBackgroundLoop<ResultsExchange>()
                .AddSingleton<IBrokerClient>(provider => provider.GetRequiredService<ResultsExchange>());
        }

        services.AddBackgroundLoop<IntradayHistory>().AddBackgroundLoop<ChangeFeed>().AddSingleton<ResultsConsumer>();
        return services.AddSingleton(new Subscription(
            "riskpipe-changes",
            (endpoint, provider) => endpoint.Consumer(provider.GetRequiredService<ResultsConsumer>),
            IsPrivate: true));
    }

    /// <summary>Adds the dashboard's files, and the routes that were made for it.</summary>
    private static IServiceCollection AddDashboard(this IServiceCollection services) => services
        .AddRoutes(DashboardFiles.Map)
        .AddSingleton<QueueDepths>().AddSingleton<DeskRoutes>().AddRoutes(DeskRoutes.Map)
        .AddSingleton<Overview>().AddRoutes(SummaryRoutes.Map)
        .AddSingleton<QuoteLists>().AddSingleton<MarketRoutes>().AddRoutes(MarketRoutes.Map);

    private static void AddReportFolder(this IServiceCollection services, IConfiguration configuration)
    {
        if (services.AddSettings<ReportFolderOptions>(configuration, "Reports").Folder is { Length: > 0 })
        {
            services.AddBackgroundLoop<ReportFolder>();
        }
    }

    /// <summary>Adds the closes that a running service starts by itself: on schedule, and after a correction.</summary>
    public static IServiceCollection AddCloseSchedule(this IServiceCollection services, IConfiguration configuration)
    {
        if (services.AddSettings<CloseOptions>(configuration, "Close").Schedule() is { } schedule)
        {
            var job = new JobKey("close");
            services.AddSingleton<ScheduledCloseJob>().AddQuartz(quartz =>
            {
                quartz.AddJob<ScheduledCloseJob>(close => close.WithIdentity(job));
                quartz.AddTrigger(atStart => atStart.ForJob(job).StartNow());
                foreach (var zone in schedule.FixedZones(DateTime.UtcNow))
                {
                    quartz.AddTrigger(
                        onTime => onTime.ForJob(job).WithCronSchedule(schedule.Cron, cron => cron.InTimeZone(zone)));
                }
            });
        }

        return services.AddBackgroundLoop<Recloser>();
    }
}
