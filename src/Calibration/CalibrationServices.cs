using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Calibration.CoCos;
using RiskPipeline.Calibration.Contagion;
using RiskPipeline.Calibration.Credit;
using RiskPipeline.Calibration.Pools;
using RiskPipeline.Calibration.Rates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration;

public static class CalibrationServices
{
    private const int Batch = 2048;
    private static readonly (Stage, Stage) Stages = (Stage.Planning, Stage.Calibration);

    /// <summary>The steps that fit models. Every process knows them, since any may have to compute one on the spot.</summary>
    public static IServiceCollection AddCalibrationSteps(this IServiceCollection services) => services
        .AddStep<RateCurveStep>()
        .AddStep<CreditCurveStep>()
        .AddStep<NameFiguresStep>()
        .AddStep<PoolStep>()
        .AddStep<IndexBasisStep>()
        .AddCorrelationSteps()
        .AddStep<CapitalRatioStep>()
        .AddStep<BankFilterStep>()
        .AddStep<BankFitStep>()
        .AddStep<BankFiguresStep>()
        .AddStep<ShareDynamicsStep>()
        .AddSingleton(Bank.Columns)
        .AddStep<SteepnessStep>()
        .AddStep<ContagionNameStep>()
        .AddStep<SignalStep>()
        .AddSingleton(new ModelColumns(Entity.Entities, SteepnessStep.AssetCorrelation, SignalStep.SpreadVolatility));

    public static IServiceCollection AddLiveCalibration(this IServiceCollection services) =>
        services.AddLane<QuotesAccepted>(
            new(Queues.Calibration, IsLive: true, Stages, Batch, sequence => new ModelCalibrated(sequence)));

    public static IServiceCollection AddCloseCalibration(this IServiceCollection services) =>
        services.AddLane<CloseStarted>(
            new(Queues.CloseCalibration, IsLive: false, Stages, Batch, close => new CloseCalibrated(close)));
}
