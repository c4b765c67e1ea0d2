using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Quant.Bonds.Trees;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Risk;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Bonds;

internal static class BondServices
{
    private const double BasisPoint = 1e-4;

    /// <summary>Bonds, and options on them.</summary>
    public static IServiceCollection AddBondProducts(this IServiceCollection services)
    {
        var (bond, option) = (new BondProduct(), new BondOptionProduct());
        return services
            .Add(bond, model: new BondProduct(widening: 0), wider: new BondProduct(BasisPoint))
            .AddSingleton<Step>(new TradeValueStep(bond, Stage.SlowValuation))
            .AddSingleton<Step>(new BondBasisStep(bond))
            .Add(option, model: option, wider: new BondOptionProduct(BasisPoint))
            .AddStep<BondCurveStep>();
    }

    private static IServiceCollection Add(this IServiceCollection services, Product product, Product model, Product wider)
    {
        Bump[] bumps =
        [
            new(Measure.Cs01) { Market = (_, _) => new SameBondCurve(new SpreadShift(1)), Model = wider },
            new(Measure.Ir01) { Market = (_, _) => new SameBondCurve(new RateShift(Held: typeof(BdtFit))) },
            new(Measure.JumpToDefault) { Market = (name, today) => new DefaultNow(name, today), IsFromMark = true },
        ];
        return services
            .AddSingleton(product)
            .AddSingleton<ITradeType>(product)
            .AddSingleton<Step>(new TradeValueStep(product))
            .AddSingleton<Step>(new BumpStep(product, model, "risk", Stage.Risk, bumps));
    }

    /// <summary>Refitted to an unchanged price, a bond's own curve would absorb a move and hide the risk.</summary>
    private sealed record SameBondCurve(Scenario Move) : Scenario
    {
        public override bool Touches(Topic topic) => Move.Touches(topic);

        public override IReadOnlyList<Quote> Quotes(Topic topic, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
            Move.Quotes(topic, read);

        public override bool Holds(Type fit) => fit == typeof(BondCurve) || Move.Holds(fit);
    }
}
