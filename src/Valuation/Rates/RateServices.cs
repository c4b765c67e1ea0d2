using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Risk;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Rates;

internal static class RateServices
{
    private static readonly Bump Ir01 = new(Measure.Ir01) { Market = (_, _) => new RateShift() };

    /// <summary>Swaps, caps, floors and swaptions.</summary>
    public static IServiceCollection AddRateProducts(this IServiceCollection services) => services
        .Add(new SwapProduct())
        .Add(new CapProduct(isCap: true))
        .Add(new CapProduct(isCap: false))
        .Add(new SwaptionProduct());

    private static IServiceCollection Add(this IServiceCollection services, Product product) => services
        .AddSingleton(product)
        .AddSingleton<ITradeType>(product)
        .AddSingleton<Step>(new TradeValueStep(product))
        .AddSingleton<Step>(new BumpStep(product, product, "risk", Stage.Risk, Ir01));
}
