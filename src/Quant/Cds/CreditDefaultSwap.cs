namespace RiskPipeline.Quant.Cds;

/// <summary>A CDS as its holder sees it.</summary>
/// <param name="Coupon">The running premium, as a decimal.</param>
/// <param name="Notional">Positive for protection bought, negative for protection sold.</param>
public sealed record CreditDefaultSwap(CdsSchedule Schedule, double Coupon, double Notional);
