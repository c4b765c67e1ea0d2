namespace RiskPipeline.Quant.CoCos;

/// <summary>A contingent convertible bond. Amounts are per unit of notional.</summary>
public sealed record CoCo(BondTerms Terms, Trigger Trigger, Conversion Conversion);
