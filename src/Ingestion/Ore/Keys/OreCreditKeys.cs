using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Ingestion.Vendors;
using RiskPipeline.Shared.Book;
using static RiskPipeline.Ingestion.Ore.Keys.OreTranslation;

namespace RiskPipeline.Ingestion.Ore.Keys;

/// <summary>Translates the keys of ORE's CDS, hazard rates, recoveries, tranches and CDS options.</summary>
/// <param name="all">The parts of every key of the file.</param>
internal sealed class OreCreditKeys(List<string[]> all, ReadContext context)
{
    public const string AssumedRecovery = "ASSUMED_RECOVERY_RATE";

    private const double DefaultCouponBp = 100;

    private readonly ILookup<string, double> _coupons = all
        .Where(key => key is ["CDS", _, _, _, _, _, _, ..] && CellText.Number(key[^1]) >= 0)
        .ToLookup(key => key[2], key => CellText.Number(key[^1])!.Value);

    private readonly HashSet<string> _curvesWithRecovery =
        [.. all.Where(key => key is ["RECOVERY_RATE", _, _, ..]).Select(key => string.Join('/', key[2..]))];

    /// <summary>The coupon of the quotes whose keys have none, if a curve's configuration gives it.</summary>
    public double? CouponBp { get; init; }

    private string CouponOption => context.Options.Usage(ReadOptions.Coupon.Name, "BP");

    /// <summary>Extracts <c>025ADX</c> from <c>RED:025ADX|SNRFOR|USD|XR14</c>.</summary>
    public static string NameIn(string id) => (id.StartsWith("RED:", StringComparison.Ordinal) ? id[4..] : id).Split('|')[0];

    /// <summary>The entity that stands for one of ORE's default curves. A curve that is not senior has one of its own.</summary>
    public static string EntityOf(string curveId) =>
        curveId.Split('|') is [_, var tier and not Tier.Senior, ..] ? $"{NameIn(curveId)} {tier}" : NameIn(curveId);

    /// <summary>Returns null if the key is of another instrument.</summary>
    public OreTranslation? Translate(string[] key) => key switch
    {
        ["CDS", "CREDIT_SPREAD", .. var rest] => Cds(QuoteKind.CdsSpread, rest),
        ["CDS", "CONV_CREDIT_SPREAD", .. var rest] => Cds(QuoteKind.CdsQuotedSpread, rest),
        ["CDS", "PRICE", .. var rest] => Cds(QuoteKind.CdsUpfront, rest),
        ["HAZARD_RATE", "RATE", .. var curve, var term] => OreTerms.Period(term) is { Months: 0, Days: 0 }
            ? NotUsed("hazard rates that end today")
            : OnCurve(QuoteKind.HazardRate, curve, term),
        ["RECOVERY_RATE" or AssumedRecovery, "RATE", _] => NotUsed("recoveries of securities"),
        [AssumedRecovery, "RATE", .. var curve] when _curvesWithRecovery.Contains(string.Join('/', curve)) =>
            NotUsed("assumed recoveries beside an expected one, which are an entity's standard_recovery_pct"),
        ["RECOVERY_RATE" or AssumedRecovery, "RATE", .. var curve] => OnCurve(QuoteKind.Recovery, curve, term: null),
        ["CDS_INDEX" or "INDEX_CDS_TRANCHE", "BASE_CORRELATION", var index, var term, var detachment] =>
            Tranche(new(QuoteKind.BaseCorrelation, NameIn(index)), term, "0", detachment),
        ["INDEX_CDS_TRANCHE", "PRICE", var index, var term, var attachment, var detachment] => CouponOf(index) is { } coupon
            ? Tranche(new(QuoteKind.TrancheUpfront, NameIn(index)) { CouponBp = coupon }, term, attachment, detachment)
            : NotUsed($"upfronts without a coupon, which {CouponOption} gives"),
        ["INDEX_CDS_OPTION", "RATE_LNVOL", var name, .., var expiry] when NameIn(name) != "" => CellText.Number(expiry) is null
            ? WithTenor(new(QuoteKind.CdsVolatility, NameIn(name)), expiry)
            : NotUsed("CDS volatilities at a strike, which may be a price or a spread"),
        _ => null,
    };

    private static OreTranslation OnCurve(QuoteKind kind, string[] curve, string? term)
    {
        if (curve is not [var name, var tier, var currency, .. { Length: <= 1 } clause] || NameIn(name) == ""
            || QuoteTable.Currency.Canonical(currency) is not { } code)
        {
            return Malformed;
        }

        if (clause.Append(tier).Any(part => QuoteTable.Tier.Canonical(part) is null))
        {
            return NotUsed("of tiers that are no plain code");
        }

        var key = new QuoteKey(kind, NameIn(name))
        {
            Currency = code,
            Tier = Names.Key(tier),
            DocClause = clause.Select(Names.Key).FirstOrDefault(),
        };
        return term is null ? new(key) : WithTenor(key, term);
    }

    private static OreTranslation Tranche(QuoteKey key, string term, string attachment, string detachment) =>
        (CellText.Number(attachment), CellText.Number(detachment)) is ( >= 0 and var bottom, <= 1 and var top)
        && bottom < top && key.Name != ""
            ? WithTenor(key with { AttachPct = OreRow.Percent(bottom), DetachPct = OreRow.Percent(top) }, term)
            : Malformed;

    private double? CouponOf(string name) =>
        CouponBp ?? VendorQuotes.StatedCoupon(context) ?? (_coupons[name].Distinct().ToList() is [var only] ? only : null);

    private OreTranslation Cds(QuoteKind kind, string[] parts)
    {
        // The parts are name/tier/currency[/clause]/tenor[/coupon].
        var stated = parts.Length > 4 && CellText.Number(parts[^1]) is >= 0 and var last ? last : (double?)null;
        if ((stated is null ? parts : parts[..^1]) is not [.. var curve, var term])
        {
            return Malformed;
        }

        var translation = OnCurve(kind, curve, term);
        if (translation.Key is not { } key || kind == QuoteKind.CdsSpread)
        {
            return translation;
        }

        var coupon = stated ?? CouponOf(curve[0]);
        if (coupon is null && kind == QuoteKind.CdsUpfront)
        {
            return NotUsed($"upfronts without a coupon, which {CouponOption} gives");
        }

        if (coupon is null)
        {
            // The coupon hardly moves the curve of a conventional spread.
            context.Warn(
                $"conventional spreads without a coupon are taken at {DefaultCouponBp} bp; {CouponOption} gives another");
        }

        return new(key with { CouponBp = coupon ?? DefaultCouponBp });
    }
}
