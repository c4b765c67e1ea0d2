using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>Turns the engine's adjustments into rows of the results table.</summary>
internal static class AdjustmentMeasures
{
    public static string MeasureName(this Adjustment adjustment) => adjustment switch
    {
        Adjustment.Cva => Measure.Cva,
        Adjustment.Dva => Measure.Dva,
        Adjustment.UnilateralCva => Measure.CvaUnilateral,
        Adjustment.UnilateralDva => Measure.DvaUnilateral,
        Adjustment.Fca => Measure.Fca,
        Adjustment.Fba => Measure.Fba,
        Adjustment.Fva => Measure.Fva,
        Adjustment.Colva => Measure.Colva,
        Adjustment.Mva => Measure.Mva,
        _ => Measure.Kva,
    };

    /// <summary>An estimate as a figure, which has no value if there is no estimate.</summary>
    public static Figure Estimated(this Figure template, string measure, Estimate? estimate) =>
        template.Amount(measure, estimate?.Value) with { StdError = estimate?.StdError };
}
