using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>Finds what ORE's yield curves are for: the rate that each projects, and each currency's usual rates.</summary>
internal sealed class OreCurveRoles(OreConfiguration configuration, DateOnly asOf)
{
    private readonly Dictionary<(string Currency, bool IsOvernight), OreIndex?> _usualRates = [];

    public static IEnumerable<OreNode> Segments(OreNode? curve) => curve?.Child("Segments")?.Children() ?? [];

    public static bool IsCrossCurrency(OreNode? curve) => Segments(curve).Any(segment => segment.Name == "CrossCurrency");

    /// <summary>The yield curve with an id, or with a specification such as Yield/EUR/EUR1D.</summary>
    public OreNode? Curve(string? id) => configuration.Curve("YieldCurve", id?.Split('/')[^1]);

    public OreNode? DiscountCurve(string currency) => Curve(configuration.CurveId("DiscountingCurves", currency));

    /// <summary>The curve that discounts a currency under collateral in itself, or null if it has none.</summary>
    public OreNode? OwnDiscountCurve(string currency) => IsCrossCurrency(DiscountCurve(currency))
        ? CurveOf(Usual(currency, isOvernight: true) ?? Usual(currency, isOvernight: false))
        : DiscountCurve(currency);

    public OreNode? CurveOf(OreIndex? index) => index is null ? null : Curve(configuration.CurveId(index));

    /// <summary>The rate that a curve's swaps are on, or else the first rate that today's market projects on it.</summary>
    public OreIndex? IndexOf(OreNode? curve)
    {
        var id = curve?.Text("CurveId");
        var projected = configuration.Entries("IndexForwardingCurves").Where(entry => entry.CurveId == id)
            .Select(entry => OreIndex.Parse(entry.Key)).OfType<OreIndex>().ToList();
        var quoted = Segments(curve).Where(segment => segment.Text("Type") is "Swap" or "OIS" or "FRA")
            .Select(segment => OreIndex.Parse(configuration.Convention(segment.Text("Conventions"))?.Text("Index") ?? ""))
            .LastOrDefault(index => index is not null);
        return quoted ?? projected.FirstOrDefault();
    }

    /// <summary>
    /// The rate that a currency's quotes are on unless they name another. It is the discount curve's if that is of the kind.
    /// Otherwise it is the overnight rate that discounts the usual swaps, or the term rate that the market usually quotes.
    /// </summary>
    public OreIndex? Usual(string currency, bool isOvernight)
    {
        if (!_usualRates.TryGetValue((currency, isOvernight), out var usual))
        {
            var listed = configuration.Entries("IndexForwardingCurves").Select(entry => IndexOf(Curve(entry.CurveId)))
                .OrderByDescending(index => index?.BuiltIn?.UsualUntil >= asOf && index.Months == index.BuiltIn.TermMonths);
            var swapsDiscount = isOvernight ? Curve(CurveOf(Usual(currency, isOvernight: false))?.Text("DiscountCurve")) : null;
            usual = new[] { DiscountCurve(currency), swapsDiscount }.Select(IndexOf).Concat(listed)
                .FirstOrDefault(index => index?.Currency == currency && index.IsOvernight == isOvernight);
            _usualRates[(currency, isOvernight)] = usual;
        }

        return usual;
    }

    public bool IsUsual(OreIndex index) => Usual(index.Currency, index.IsOvernight)?.Family == index.Family;

    /// <summary>A rate as the <c>floating</c> column of a quote names it.</summary>
    public string Floating(OreIndex index) => (IsUsual(index), index.IsOvernight) switch
    {
        (true, _) => index.Term,
        (_, true) => index.Family,
        _ => $"{index.Family}-{RateName.TermOf(index.Months)}",
    };
}
