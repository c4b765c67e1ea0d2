using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.CoCos;

/// <summary>All that the CoCos of one bank are valued from, on the discount curve's date.</summary>
/// <param name="Bank">Fitted to today's quotes, so that its equity is the market cap.</param>
/// <param name="SharePrice">Needed only for conversion into shares at a fixed price.</param>
public sealed record CoCoMarket(
    NoisyFirm Bank, CapitalRatioModel CapitalRatio, CapitalReport LastReport, DiscountCurve Rates, double? SharePrice = null);
