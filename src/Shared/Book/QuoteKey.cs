using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Shared.Book;

/// <summary>Identifies the instrument that a quote is for. A later quote with the same key replaces an earlier one.</summary>
public sealed record QuoteKey(QuoteKind Kind, string Name, Tenor? Tenor = null)
{
    public string? Currency { get; init; }

    public string? Tier { get; init; }

    public string? DocClause { get; init; }

    public double? CouponBp { get; init; }

    public double? AttachPct { get; init; }

    public double? DetachPct { get; init; }

    public double? Strike { get; init; }

    /// <summary>The floating rate that a rate or a basis is quoted on, or null for the usual one.</summary>
    public string? Floating { get; init; }

    public InputKey InputKey => Kind.Family.Latest(Name).InputKey;

    /// <summary>The tenor with the floating rate, such as "10Y vs 3M".</summary>
    private string? Instrument => Floating is null ? Tenor?.ToString() : $"{Tenor} vs {Floating}";

    /// <summary>The key as one text. The name comes last because it alone may hold the separator.</summary>
    public string Identity() => FormattableString.Invariant(
        $"{Kind}|{Instrument}|{AttachPct}|{DetachPct}|{Strike}|{CouponBp}|{Currency}|{Tier}|{DocClause}|{Names.Key(Name)}");

    /// <summary>The kind, the name and the tenor that an <see cref="Identity"/> holds, without its other terms.</summary>
    public static QuoteKey PillarOf(string identity)
    {
        const int Fields = 10;
        var fields = identity.Split('|', Fields);
        var tenor = fields[1].Split(" vs ")[0];
        return new(QuoteKind.Named(fields[0]), fields[^1], tenor == "" ? null : Quant.Dates.Tenor.Parse(tenor));
    }

    /// <summary>The key as messages show it, such as "LEH 5Y cds_spread_bp".</summary>
    public override string ToString() => string.Join(' ', new[]
    {
        Name, Instrument, AttachPct is null ? null : FormattableString.Invariant($"{AttachPct}-{DetachPct}%"), Kind.Name,
    }.OfType<string>());
}
