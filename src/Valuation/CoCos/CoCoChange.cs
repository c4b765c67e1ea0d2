using RiskPipeline.Quant.CoCos;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>How a sensitivity values a CoCo. It uses the model even if the bond is quoted.</summary>
internal sealed record CoCoChange
{
    /// <summary>The model to use in place of the trade's own.</summary>
    public string? Model { get; init; }

    /// <summary>A change to the terms or the market of the structural model, which is made after its fit.</summary>
    public Func<CoCo, CoCoMarket, (CoCo CoCo, CoCoMarket Market)>? Structural { get; init; }

    /// <summary>A widening of the bond's own spread, which applies if its issuer has no CDS curve to shift.</summary>
    public double WideningBp { get; init; }
}
