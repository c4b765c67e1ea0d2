using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Risk;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>
/// The sensitivities of Rösler (2015), section 5.6.2. The bank is refitted to a changed quote, but not to a parameter.
/// </summary>
internal static class BankBumps
{
    private const double OnePercentUp = 1.01;

    public static Bump[] Credit { get; } =
    [
        new(Measure.Cs01) { Market = (_, _) => new SameSignal(new SpreadShift(1)) },
        new(Measure.JumpToDefault) { Market = (name, today) => new DefaultNow(name, today), IsFromMark = true },
    ];

    public static Bump[] Quotes { get; } =
    [
        new(Measure.Ir01) { Market = (_, _) => new SameSignal(new RateShift()) },

        // It keeps the assets' drift, whose effect on a CoCo can outweigh the discounting.
        new(Measure.DiscountIr01) { Market = (_, _) => new SameSignal(new RateShift(Held: typeof(CurveFit))) },
        new(Measure.EquityDelta) { Market = (_, _) => new SameSignal(new ShareShift()) },
    ];

    public static Bump[] Parameters { get; } =
    [
        Changed(Measure.AssetVega, (coco, market) => (coco, market with { Bank = MoreVolatile(market.Bank) })),
        Changed(
            Measure.TriggerSensitivity,
            (coco, market) => (coco with { Trigger = coco.Trigger with { Level = coco.Trigger.Level * OnePercentUp } }, market)),
        Changed(Measure.ReportNoiseSensitivity, (coco, market) => (coco, market with { Reporting = Noisier(market.Reporting) })),
    ];

    private static Bump Changed(string measure, CoCoChange change) => new(measure) { Model = new CoCoProduct(change) };

    private static NoisyFirm MoreVolatile(NoisyFirm bank) =>
        new(bank.Firm.WithVolatility(bank.Firm.Volatility * OnePercentUp), bank.Law);

    private static CapitalReporting? Noisier(CapitalReporting? reporting) =>
        reporting?.Model is var (intercept, slope, noise) ? reporting with { Model = new(intercept, slope, noise + 0.01) } : null;

    /// <summary>Refitted to unchanged option quotes, the signal would absorb a move and hide the risk.</summary>
    private sealed record SameSignal(Scenario Move) : Scenario
    {
        public override bool Touches(Topic topic) => Move.Touches(topic);

        public override IReadOnlyList<Quote> Quotes(Topic topic, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
            Move.Quotes(topic, read);

        public override bool Holds(Type fit) => fit == typeof(ShareDynamics) || Move.Holds(fit);
    }

    /// <summary>Every share price and market cap higher by 1%.</summary>
    private sealed record ShareShift : Scenario
    {
        public override bool Touches(Topic topic) => QuoteFamily.Of(topic) is (var family, QuoteHorizon.Latest)
            && (family == QuoteFamily.SharePrice || family == QuoteFamily.MarketCap);

        public override IReadOnlyList<Quote> Quotes(Topic topic, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
            [.. read(new(topic)).Select(quote => quote with { Value = quote.Value * OnePercentUp })];
    }
}
