using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Calibration;
using RiskPipeline.Ingestion;
using RiskPipeline.Reporting;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Valuation;

namespace RiskPipeline.Host;

[Flags]
public enum Roles
{
    Ingestion = 1,
    Calibration = 2,
    Valuation = 4,
    Reporting = 8,
    All = Ingestion | Calibration | Valuation | Reporting,
}

/// <summary>How the four services are put together in one process.</summary>
internal static class Wiring
{
    /// <summary>The store, the bus and every step: enough to read, check and recompute.</summary>
    public static IServiceCollection AddRiskPipeline(
        this IServiceCollection services, IConfiguration configuration, string dataFolder) =>
        services.AddStore(configuration, dataFolder).AddBus(configuration)
            .AddIngestion().AddCalibrationSteps().AddValuationSteps().AddSnapshots();

    /// <summary>The consumers that take a close from its start to its seal.</summary>
    public static IServiceCollection AddCloseConsumers(this IServiceCollection services) =>
        services.AddCloseCalibration().AddCloseValuation().AddSealing();

    /// <summary>Roles stop in the reverse of this order, so nothing new comes in while the rest finishes.</summary>
    public static void AddRoles(this IServiceCollection services, Roles roles, IConfiguration configuration)
    {
        if (roles.HasFlag(Roles.Reporting))
        {
            services.AddSealing().AddOutlets(configuration).AddCloseSchedule(configuration);
        }

        if (roles.HasFlag(Roles.Valuation))
        {
            services.AddLiveValuation().AddCloseValuation();
        }

        if (roles.HasFlag(Roles.Calibration))
        {
            services.AddLiveCalibration().AddCloseCalibration();
        }

        if (roles.HasFlag(Roles.Ingestion))
        {
            services.AddFeeds(configuration);
        }
    }
}
