using RiskPipeline.Papers.Kolman.Part4;
using RiskPipeline.Quant.Copulas;

namespace RiskPipeline.Papers.HullWhite2004;

/// <summary>Table 7 of Hull and White (2004), as a check of the tranche pricer.</summary>
internal static class HullWhitePaper
{
    private const double BasisPoints = 1e4;

    /// <summary>The degrees of freedom at which a Student t factor is normal.</summary>
    private const double Normal = double.PositiveInfinity;

    private const string Unknown =
        "Not found; the article's day count or its integration may differ. The published figures are as QuantLib's tests list "
        + "them, which accept 4% or 1 bp.";

    public static Paper Paper { get; } = new(
        "hull-white",
        "Hull and White (2004), Valuation of a CDO and an n-th to default CDS without Monte Carlo simulation",
        [new("table-7", "Five-year tranche spreads on 100 names, in bp", Table7)]);

    private static IEnumerable<Entry> Table7()
    {
        var tranches = HomogeneousDeal.Between(0, 3, 6, 10, 100);
        var spreads = new HomogeneousDeal(Names: 100, Hazard: 0.01, Rate: 0.05, Years: 5).Spreads(tranches);
        IEnumerable<Entry> Row(string name, OneFactorCopula copula, params decimal[] printed)
        {
            foreach (var (tranche, spread, published) in tranches.Zip(spreads(copula), printed))
            {
                yield return Entry.Cell($"{name} {tranche}", BasisPoints * spread, published, Unknown);
            }
        }

        return
        [
            .. Row("rho 0.1, normal factors", new GaussianCopula(0.1), 2279, 450, 89, 1),
            .. Row("rho 0.3, normal factors", new GaussianCopula(0.3), 1487, 472, 203, 7),
            .. Row("rho 0.3, own factor t(5)", FactorCopulas.DoubleT(0.3, Normal, 5), 1766, 420, 161, 6),
            .. Row("rho 0.3, common factor t(5)", FactorCopulas.DoubleT(0.3, 5, Normal), 1444, 408, 171, 10),
            .. Row("rho 0.3, both t(5)", FactorCopulas.DoubleT(0.3, 5, 5), 1713, 359, 136, 9),
        ];
    }
}
