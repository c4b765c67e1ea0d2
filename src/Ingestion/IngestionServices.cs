using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Ingestion.Storing;

namespace RiskPipeline.Ingestion;

public static class IngestionServices
{
    public static IServiceCollection AddIngestion(this IServiceCollection services) =>
        services.AddSingleton<SubmissionReader>().AddSingleton<Intake>();
}
