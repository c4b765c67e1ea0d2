using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Fx;
using RiskPipeline.Valuation.Options;
using RiskPipeline.Valuation.Risk;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Rates;

/// <summary>Registers the products that need no credit curve, and their risk.</summary>
internal static class RateServices
{
    private static readonly Bump CouponVega = Bump.RateVega.IfReads(QuoteFamily.Caps);

    /// <summary>Registers the interest rate products, the FX products and equity forwards.</summary>
    public static IServiceCollection AddRateProducts(this IServiceCollection services) => services
        .Add(new SwapProduct(), CouponVega)
        .Add(new BasisSwapProduct(), CouponVega)
        .Add(new FraProduct())
        .Add(new CapProduct(isCap: true), Bump.RateVega)
        .Add(new CapProduct(isCap: false), Bump.RateVega)
        .Add(new SwaptionProduct(), Bump.RateVega)
        .Add(new FxForwardProduct(), Bump.FxDelta)
        .Add(new FxOptionProduct(), Bump.FxDelta, Bump.FxVega)
        .Add(new CrossCurrencySwapProduct(), Bump.FxDelta, CouponVega)
        .Add(new EquityForwardProduct(), Bump.EquityDelta, Bump.JumpToDefault);

    /// <summary>Registers a product with its sensitivities to the curves, and any further ones.</summary>
    private static IServiceCollection Add(this IServiceCollection services, Product product, params Bump[] extraBumps) => services
        .AddProduct(product)
        .AddSingleton<Step>(new BumpStep(product, [Bump.Ir01, Bump.TenorBasis01, Bump.FxBasis01, .. extraBumps]));
}
