using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Calibration.CoCos;
using RiskPipeline.Calibration.Consumers;
using RiskPipeline.Calibration.Contagion;
using RiskPipeline.Calibration.Copula;
using RiskPipeline.Calibration.Credit;
using RiskPipeline.Calibration.Firms;
using RiskPipeline.Calibration.Intensities;
using RiskPipeline.Calibration.Pools;
using RiskPipeline.Calibration.Proxies;
using RiskPipeline.Calibration.Rates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Calibration;

/// <summary>Registers the calibration steps and their queues.</summary>
public static class CalibrationServices
{
    /// <summary>
    /// Adds the steps that fit models. Every process registers them, since any may have to compute a fit on demand.
    /// </summary>
    public static IServiceCollection AddCalibrationSteps(this IServiceCollection services) => services
        .AddStep<CurrencyQuotesStep>()
        .AddStep<IsdaCurveStep>()
        .AddStep<RateCurveStep>()
        .AddStep<FxBasisStep>()
        .AddStep<PastRatesStep>()
        .AddStep<HullWhiteStep>()
        .AddStep<ShortRateStep>()
        .AddStep<CreditCurveStep>()
        .AddStep<NameFiguresStep>()
        .AddStep<CreditCurveShape>()
        .AddFirmModels()
        .AddIntensitySteps()
        .AddStep<PoolStep>()
        .AddStep<IndexBasisStep>()
        .AddCorrelationSteps()
        .AddStep<CapitalRatioStep>()
        .AddStep<BankFilterStep>()
        .AddStep<BankFitStep>()
        .AddStep<BankFiguresStep>()
        .AddStep<AssetDistributionShape>()
        .AddStep<ListedBankStep>()
        .AddStep<ShareDynamicsStep>()
        .AddSingleton(Bank.Columns)
        .AddStep<SteepnessStep>()
        .AddStep<ContagionNameStep>()
        .AddStep<SignalStep>()
        .AddStep<CopulaParametersStep>()
        .AddSingleton<Proxy, NameProxy>()
        .AddSingleton<Proxy, IndexProxy>()
        .AddSingleton<Proxy, SectorProxy>()
        .AddSingleton<Proxy, EquityProxy>()
        .AddSingleton<ProxyCurves>()
        .AddSingleton(provider => provider.GetRequiredService<ProxyCurves>().Columns)
        .AddSingleton(new ModelColumns(Entity.Entities, SpreadVolatility.Setting));

    /// <summary>Adds the consumers that recalibrate as quotes arrive: one for the fast fits and one for the slow.</summary>
    public static IServiceCollection AddLiveCalibration(this IServiceCollection services) => services
        .AddWorkConsumer<CurveCalibrationConsumer, QuotesAccepted>(concurrency: 1)
        .AddWorkConsumer<ModelCalibrationConsumer, CurvesCalibrated>();

    /// <summary>Adds the consumer that calibrates every model for a close.</summary>
    public static IServiceCollection AddCloseCalibration(this IServiceCollection services) =>
        services.AddWorkConsumer<CloseCalibrationConsumer, CloseStarted>();
}
