using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Risk;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>
/// The sensitivities of Rösler (2015), section 5.6.2. The bank is refitted to a changed quote, but not to a parameter.
/// </summary>
internal static class BankBumps
{
    private const double OnePercentUp = 1.01;
    private const double NoiseShift = 0.01;

    /// <summary>The bumps of market quotes, to which the bank's model is refitted.</summary>
    public static Bump[] Quotes { get; } =
    [
        Bump.Cs01,
        Bump.Ir01,
        Bump.Recovery01,
        new(Measure.EquityDelta) { Market = HigherShares },
        VolatilityBumps.EquityVega.IfReads(QuoteFamily.EquityOptions),
        Bump.JumpToDefault,
    ];

    /// <summary>The same bumps for a CoCo. They hold the fits to its price, which would otherwise absorb them.</summary>
    public static Bump[] CoCoQuotes { get; } =
    [
        HoldingPriceFits(Bump.Cs01) with { Model = new CoCoProduct(new() { WideningBp = 1 }) },
        .. Quotes.Where(bump => bump != Bump.Cs01).Select(HoldingPriceFits),
    ];

    /// <summary>A rate shift that holds every fit, so that it only discounts.</summary>
    public static Bump Discounting { get; } = HoldingPriceFits(
        Bump.Of(Measure.DiscountIr01, new RateShift()).Holding<CurveFit>().Holding<ListedBank>().Holding<ShareDynamics>());

    /// <summary>The bumps of the asset volatility, the trigger level and the reporting noise, with no refit.</summary>
    public static Bump[] Parameters { get; } =
    [
        Changed(Measure.AssetVega, (coco, market) => (coco, market with { Bank = MoreVolatile(market.Bank) })),
        Changed(
            Measure.TriggerSensitivity,
            (coco, market) => (coco with { Trigger = coco.Trigger with { Level = coco.Trigger.Level * OnePercentUp } }, market)),
        Changed(Measure.ReportNoiseSensitivity, (coco, market) => (coco, market with { Reporting = Noisier(market.Reporting) })),
    ];

    /// <summary>
    /// Raises the share price. If puts are quoted by price, the share dynamics are held fixed: a refit to those unchanged
    /// prices would absorb the move and hide the risk.
    /// </summary>
    private static Scenario HigherShares(Trade trade, IInputs inputs) =>
        inputs.Read(QuoteFamily.EquityOptions.Latest(trade.Name)).Any(quote => quote.Kind == QuoteKind.PutPrice)
            ? new Holding<ShareDynamics>(new ShareShift())
            : new ShareShift();

    /// <summary>A bump that revalues the CoCo after a change to its terms or its model.</summary>
    private static Bump Changed(string measure, Func<CoCo, CoCoMarket, (CoCo, CoCoMarket)> change) =>
        new(measure) { Model = new CoCoProduct(new() { Structural = change }) };

    private static Bump HoldingPriceFits(Bump bump) => bump.Holding<StructuralFit>().Holding<BarrierFit>().Holding<OptionSpot>();

    private static NoisyFirm MoreVolatile(NoisyFirm bank) =>
        new(bank.Firm.WithVolatility(bank.Firm.Volatility * OnePercentUp), bank.Distribution);

    private static CapitalReporting? Noisier(CapitalReporting? reporting) =>
        reporting?.Model is var (intercept, slope, noise)
            ? reporting with { Model = new(intercept, slope, noise + NoiseShift) }
            : null;
}
