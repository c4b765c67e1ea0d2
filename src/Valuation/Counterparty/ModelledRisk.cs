using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Valuation.Counterparty.Costs;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>A figure of a model that is no amount of money, such as a parameter that it used.</summary>
internal readonly record struct ModelMeasure(string Measure, string? RiskFactor, double Value);

/// <summary>A netting set's counterparty risk under one model.</summary>
/// <param name="ByAgreement">The risk under each collateral agreement, in the order of the request.</param>
internal sealed record ModelledRisk(IReadOnlyList<CounterpartyRisk> ByAgreement)
{
    public IReadOnlyList<ModelMeasure> Measures { get; init; } = [];

    /// <summary>The details that were asked for.</summary>
    public ExposureDetail Detail { get; init; }

    /// <summary>The inputs of the running costs, or null if those were not asked for.</summary>
    public RunningCostInputs? Costs { get; init; }
}
