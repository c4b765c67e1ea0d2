namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>A part of the market that a trade is valued on. Only those parts of ORE's market are translated.</summary>
internal abstract record MarketNeed
{
    public sealed record Discounting(string Currency) : MarketNeed;

    /// <summary>The curve and the fixings of a floating rate.</summary>
    public sealed record Projection(OreIndex Index) : MarketNeed;

    /// <summary>The spot rate and the discount curves of two currencies.</summary>
    public sealed record Exchange(string First, string Second) : MarketNeed;

    /// <summary>The past fixings of an index such as FX-ECB-EUR-USD.</summary>
    public sealed record FxFixings(string Index) : MarketNeed;

    public sealed record FxVolatilities(string First, string Second) : MarketNeed;

    /// <param name="Index">The rate of the swaps, or null for the currency's usual one.</param>
    public sealed record SwaptionVolatilities(string Currency, OreIndex? Index, bool IsBermudan) : MarketNeed;

    public sealed record CapVolatilities(OreIndex Index) : MarketNeed;

    /// <param name="CurveId">ORE's name for the default curve.</param>
    public sealed record Credit(string CurveId) : MarketNeed;

    /// <param name="Name">Our name for the entity or the index.</param>
    public sealed record CdsVolatilities(string CurveId, string Name) : MarketNeed;

    /// <summary>The index's own spreads, if ORE's pricing engine uses them.</summary>
    public sealed record IndexSpreads(string CurveId, string Name, double CouponBp, bool HasMembers) : MarketNeed;

    public sealed record BaseCorrelations(string Qualifier, string Name, DateOnly Maturity, double CouponBp) : MarketNeed;

    /// <summary>A bond's price, or else the curves and spreads on which ORE values it.</summary>
    public sealed record Security(
        string TradeId, string? SecurityId, string? ReferenceCurveId, string CreditCurveId, string Currency) : MarketNeed;

    /// <summary>A share's price, and its dividends up to a date.</summary>
    public sealed record Share(string Name, DateOnly Until) : MarketNeed;

    public sealed record ShareVolatilities(string Name) : MarketNeed;
}
