using RiskPipeline.Quant.Capital.SaCcr;

namespace RiskPipeline.Quant.Capital;

/// <summary>Capital against a counterparty's default, under the standardised approach to credit risk (Basel CRE20).</summary>
internal static class DefaultRisk
{
    /// <summary>The risk weight of trades with a qualifying central counterparty (CRE54.7).</summary>
    public const double CentralCounterpartyWeight = 0.02;

    private const double CapitalRatio = 0.08;

    public static double Capital(double riskWeight, double exposureAtDefault) => CapitalRatio * riskWeight * exposureAtDefault;

    /// <summary>
    /// The weight of a sovereign (CRE20.7), a public body (CRE20.11), a bank (CRE20.18) or a company (CRE20.43), where 1 is 100%.
    /// </summary>
    /// <param name="rating">The rating, or null if there is none.</param>
    public static double RiskWeight(CapitalSector sector, CreditRating? rating) => (rating, sector) switch
    {
        (null, _) => 1,
        ( <= CreditRating.AA, CapitalSector.Sovereign) => 0,
        ( <= CreditRating.AA, _) or (CreditRating.A, CapitalSector.Sovereign) => 0.2,
        (CreditRating.A, CapitalSector.Financial) => 0.3,
        (CreditRating.A, _) or (CreditRating.BBB, <= CapitalSector.Financial) => 0.5,
        (CreditRating.BBB, _) => 0.75,
        (CreditRating.BB, _) or (CreditRating.B, <= CapitalSector.Financial) => 1,
        _ => 1.5,
    };
}
