using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Work;
using RiskPipeline.Valuation.Bonds;
using RiskPipeline.Valuation.Capital;
using RiskPipeline.Valuation.Capital.SaCva;
using RiskPipeline.Valuation.CoCos;
using RiskPipeline.Valuation.Consumers;
using RiskPipeline.Valuation.Controls;
using RiskPipeline.Valuation.Counterparty;
using RiskPipeline.Valuation.Counterparty.Contagion;
using RiskPipeline.Valuation.Credit;
using RiskPipeline.Valuation.PortfolioLoss;
using RiskPipeline.Valuation.Rates;
using RiskPipeline.Valuation.Risk;
using RiskPipeline.Valuation.Trades;
using RiskPipeline.Valuation.Tranches;

namespace RiskPipeline.Valuation;

/// <summary>Registers the products, valuation steps and their queues.</summary>
public static class ValuationServices
{
    /// <summary>Registers the products, and the steps that value trades and netting sets.</summary>
    public static IServiceCollection AddValuationSteps(this IServiceCollection services) => services
        .AddCreditProduct(new CdsProduct(), Bump.JumpToDefault)
        .AddCreditProduct(new CdsOptionProduct(), VolatilityBumps.SpreadVega)
        .AddSingleton<Step>(new PoolJumpStep(new CdsOptionProduct(), CdsOptionProduct.WorstDefault))
        .AddSingleton<Step>(new IndexMembersStep(new CdsOptionProduct(), CdsOptionProduct.MemberJumps))
        .AddSingleton<Step>(new TradeValueStep(new CdsOptionProduct(), Stage.SlowValuation))
        .AddCreditProduct(new IndexCdsProduct())
        .AddSingleton<Step>(new PoolJumpStep(new IndexCdsProduct(), IndexCdsProduct.WorstDefault))
        .AddSingleton<Step>(new IndexMembersStep(new IndexCdsProduct(), IndexCdsProduct.MemberJumps))
        .AddCreditProduct(new TrancheProduct())
        .AddSingleton<Step>(new PoolJumpStep(new TrancheProduct(), new TrancheProduct().WorstDefault))
        .AddStep<HedgeStep>()
        .AddStep<TranchePricerStep>()
        .AddTrancheSteps()
        .AddStep<BookLossStep>()
        .AddStep<UnshiftedValueStep>()
        .AddStep<MarginCallStep>()
        .AddBondProducts()
        .AddBankProducts()
        .AddRateProducts()
        .AddProduct(new UnsupportedProduct())
        .AddStep<ExposureAtDefaultStep>()
        .AddStep<CapitalStep>()
        .AddStep<StandardisedCvaStep>()
        .AddSingleton(CapitalEntity.Columns)
        .AddSingleton(CapitalColumns.OfNettingSets)
        .AddSingleton(CapitalColumns.OfTrades)
        .AddNettingSets()
        .AddSingleton(ContagionValuer.Contagion)
        .AddSingleton<NettingSetModel, CopulaValuer>()
        .AddSingleton<NettingSetModel, IntensityValuer>()
        .AddSingleton(IntensityValuer.Columns)
        .AddSingleton(ContagionValuer.Independent);

    /// <summary>Registers the consumers that keep live values and sensitivities up to date.</summary>
    public static IServiceCollection AddLiveValuation(this IServiceCollection services) => services
        .AddWorkConsumer<TradeValuationConsumer, ModelCalibrated>()
        .AddWorkConsumer<SimulationConsumer, SimulationsDue>()
        .AddWorkConsumer<TradeRiskConsumer, TradeRiskDue>()
        .AddWorkConsumer<NettingSetRiskConsumer, NettingSetRiskDue>();

    /// <summary>Registers the consumer that values a close once its models are calibrated.</summary>
    public static IServiceCollection AddCloseValuation(this IServiceCollection services) =>
        services.AddWorkConsumer<CloseValuationConsumer, CloseCalibrated>();

    /// <summary>Registers a product with CS01, IR01, recovery sensitivity and any further bumps.</summary>
    private static IServiceCollection AddCreditProduct(
        this IServiceCollection services, Product product, params Bump[] extraBumps) =>
        services
            .AddProduct(product)
            .AddSingleton<Step>(new BumpStep(product, [Bump.Cs01, Bump.Ir01, Bump.Recovery01, .. extraBumps]));
}
