using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Calibration;
using RiskPipeline.Ingestion;
using RiskPipeline.Reporting;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Web;
using RiskPipeline.Shared.Work;
using RiskPipeline.Valuation;

namespace RiskPipeline.Host;

/// <summary>The services that a process can run.</summary>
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
    /// <summary>Adds the store, the bus and every step, which is enough to read, check and recompute.</summary>
    public static IServiceCollection AddRiskPipeline(
        this IServiceCollection services, IConfiguration configuration, string dataFolder) =>
        services.AddStore(configuration, dataFolder).AddBus(configuration)
            .AddIngestion().AddCalibrationSteps().AddValuationSteps().AddSnapshots();

    /// <summary>Adds the consumers that take a close from its start to its seal.</summary>
    public static IServiceCollection AddCloseConsumers(this IServiceCollection services) =>
        services.AddCloseCalibration().AddCloseValuation().AddSealing();

    /// <summary>Adds the roles. They stop in reverse order, so no new input comes in while the others finish.</summary>
    public static void AddRoles(this IServiceCollection services, Roles roles, IConfiguration configuration)
    {
        services.AddSweep(configuration);
        if (roles.HasFlag(Roles.Reporting))
        {
            services.AddSealing().AddOutputs(configuration).AddCloseSchedule(configuration);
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
            services.AddFeeds(configuration).AddSingleton<CheckRoute>().AddRoutes(CheckRoute.Map);
        }
    }
}
