using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Calibration;
using RiskPipeline.Ingestion;
using RiskPipeline.Reporting;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Valuation;

namespace RiskPipeline.Host;

/// <summary>How the four services are put together in one process.</summary>
public static class Wiring
{
    /// <summary>The store and every step: enough to read, check and recompute.</summary>
    public static IServiceCollection AddRiskPipeline(
        this IServiceCollection services, IConfiguration configuration, string dataFolder) =>
        services.AddStore(configuration, dataFolder).AddIngestion().AddCalibrationSteps().AddValuationSteps().AddSnapshots();

    /// <summary>The consumers that take a close from its start to its seal.</summary>
    public static IServiceCollection AddCloseConsumers(this IServiceCollection services) =>
        services.AddCloseCalibration().AddCloseValuation().AddClosing();

    /// <summary>The consumers that keep the live results current.</summary>
    public static IServiceCollection AddLiveConsumers(this IServiceCollection services) =>
        services.AddLiveCalibration().AddLiveValuation();
}
