using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Controls;
using RiskPipeline.Ingestion.Feeds;
using RiskPipeline.Ingestion.Ore;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion;

/// <summary>Registers the services that read and store inputs.</summary>
public static class IngestionServices
{
    public static IServiceCollection AddIngestion(this IServiceCollection services) =>
        services.AddSingleton<SubmissionReader>().AddSingleton<Intake>().AddSingleton<Replay>().AddSingleton<SupersededInputs>()
            .AddSingleton<BookCheck>().AddSingleton<ProposalReader>().AddSingleton<IProposalReader, ProposalReader>()
            .AddSingleton<Approvals>().AddSingleton<IndependentQuoteReader>()
            .AddSingleton<IIndependentQuoteReader, IndependentQuoteReader>();

    /// <summary>Adds a running service's feeds: HTTP, and the drop folder and RabbitMQ where they are configured.</summary>
    public static IServiceCollection AddFeeds(this IServiceCollection services, IConfiguration configuration)
    {
        // The group commit is added first, so that it stops last and stores what the feeds still hold.
        services.AddBackgroundLoop<GroupCommit>().AddRoutes(InputRoutes.Map).AddRoutes(ApprovalRoutes.Map);
        if (services.AddSettings<DropOptions>(configuration, "Drop").Folder is { Length: > 0 })
        {
            services.AddBackgroundLoop<DropFolder>();
        }

        services.AddRoutes(RefusedFileRoute.Map);
        if (Broker.Of(configuration).Address is not null)
        {
            services.AddBackgroundLoop<BrokerFeed>();
            services.AddSingleton<IBrokerClient>(provider => provider.GetRequiredService<BrokerFeed>());
        }

        return services;
    }
}
