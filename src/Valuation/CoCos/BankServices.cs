using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Options;
using RiskPipeline.Valuation.Risk;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>Registers the CoCos, share options and their risk.</summary>
internal static class BankServices
{
    /// <summary>Registers CoCos and share options, with the steps that fit a CoCo's models to its quoted price.</summary>
    public static IServiceCollection AddBankProducts(this IServiceCollection services)
    {
        var coco = new CoCoProduct();
        var option = new EquityOptionProduct();
        return services
            .AddBumped(coco, model: new CoCoProduct(new()), BankBumps.CoCoQuotes, BankBumps.Parameters)
            .AddSingleton<Step>(new TradeValueStep(coco, Stage.SlowValuation))
            .AddSingleton<Step>(new TriggerFiguresStep(coco))
            .AddSingleton<Step>(new CallFiguresStep(coco))
            .AddSingleton<Step>(new ModelRangeStep(coco))
            .AddSingleton<Step>(new CoCoFitStep<StructuralFit>(
                "coco-structural-fit", (trade, position, inputs) => new StructuralModel(trade, position, inputs).Fit()))
            .AddSingleton<Step>(new CoCoFitStep<BarrierFit>(
                "coco-barrier-fit", (trade, position, inputs) => new BarrierModel(trade, position, inputs).Fit()))
            .AddStep<OptionSpotStep>()
            .AddStep<TriggerHistoryStep>()
            .AddSingleton<Step>(new TradeValueStep(option, Stage.SlowValuation))
            .AddBumped(option, model: option, BankBumps.Quotes, []);
    }

    /// <summary>
    /// Registers a product with its sensitivities to quotes, and with those that are computed only at the close.
    /// </summary>
    private static IServiceCollection AddBumped(
        this IServiceCollection services, Product product, Product model, Bump[] quoteBumps, Bump[] extraBumps) =>
        services
            .AddProduct(product)
            .AddSingleton<Step>(new BumpStep(product, model, "risk", Stage.Risk, quoteBumps))
            .AddSingleton<Step>(
                new BumpStep(product, model, "sensitivities", Stage.CloseOnly, [BankBumps.Discounting, .. extraBumps]));
}
