using RiskPipeline.Quant.Capital;
using RiskPipeline.Quant.Capital.SaCcr;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Costs;

/// <summary>Our spreads over a currency's discount curve, each as the curve that it would discount with alone.</summary>
internal sealed record FundingSpreads(DiscountCurve Borrowing, DiscountCurve Lending)
{
    /// <summary>The integral of a spread over a period.</summary>
    public static double Accrued(DiscountCurve spread, double from, double to) =>
        spread.ZeroRate(to) * to - spread.ZeroRate(from) * from;
}

/// <summary>What the capital of a netting set depends on, beside its value and its collateral.</summary>
/// <param name="Cost">The return a year that capital must earn above the discount curve.</param>
/// <param name="DefaultRiskWeight">The counterparty's risk weight for default risk, where 1 is 100%.</param>
/// <param name="CvaRiskWeight">Its risk weight in the basic approach to CVA capital.</param>
internal sealed record CapitalTerms(SaCcrNettingSet NettingSet, double Cost, double DefaultRiskWeight, double CvaRiskWeight)
{
    /// <summary>The capital against default and against CVA risk, for each unit of exposure at default.</summary>
    public double PerExposure(double effectiveMaturity) => DefaultRisk.Capital(DefaultRiskWeight, exposureAtDefault: 1)
        + BasicCva.Reduced([new(BasicCva.Standalone(CvaRiskWeight, exposureAtDefault: 1, effectiveMaturity), [])]);
}

/// <summary>What it costs to keep a netting set while both parties are alive. A part that is null is not asked for.</summary>
/// <param name="CollateralSpread">What the holder of collateral pays on it a year, above the discount curve.</param>
internal sealed record RunningCostTerms(FundingSpreads? Funding, double? CollateralSpread, CapitalTerms? Capital)
{
    public static RunningCostTerms None { get; } = new(null, null, null);

    public IReadOnlyList<Adjustment> Adjustments =>
    [
        .. Funding is null ? (Adjustment[])[] : [Adjustment.Fca, Adjustment.Fba, Adjustment.Fva, Adjustment.Mva],
        .. CollateralSpread is null ? (Adjustment[])[] : [Adjustment.Colva],
        .. Capital is null ? (Adjustment[])[] : [Adjustment.Kva],
    ];
}
