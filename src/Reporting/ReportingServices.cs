using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Reporting.Analysis;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;

namespace RiskPipeline.Reporting;

public static class ReportingServices
{
    /// <summary>What reads and checks snapshots. It needs no bus.</summary>
    public static IServiceCollection AddSnapshots(this IServiceCollection services) =>
        services.AddSingleton<SnapshotReader>().AddSingleton<Outdating>().AddSingleton<Verifier>();

    /// <summary>What starts closes and seals them.</summary>
    public static IServiceCollection AddClosing(this IServiceCollection services) => services
        .AddSingleton<Closer>()
        .AddSingleton<CloseSeries>()
        .AddSingleton<Sealer>()
        .AddHostedService<SealSweep>()
        .AddSingleton(new Subscription(Sealer.Queue, (endpoint, provider) =>
            endpoint.Handler<CloseValued>(context => provider.GetRequiredService<Sealer>().Seal(context.Message.Run))));
}
