using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Checking;

/// <summary>The limits on how far a quote may lie from earlier and comparable quotes before it is flagged.</summary>
internal static class JumpLimits
{
    private const double MaximumRatio = 2;
    private const double MinimumBasisPoints = 10;
    private const double RatePoints = 1;
    private const double PricePoints = 15;
    private const double BasisMoveBp = 25;

    // Forward points pass through 0, so their ratio matters only once they have moved by this many.
    private const double MinimumForwardPoints = 100;

    // The limits grow with the square root of a gap of over a month. A factor of 2 cubed still catches an extra digit.
    private const double DaysInAMonth = 30;
    private const double MaximumWidening = 3;

    // A curve may be steep, so a first quote must lie far from each of the other tenors.
    private const double TenorFactor = 5;
    private const double TierFactor = 20;
    private const double TenorBasisPoints = 200;
    private const double TenorRatePoints = 5;

    private static readonly QuoteKind[] QuotedInPoints =
    [
        QuoteKind.CdsUpfront, QuoteKind.TrancheUpfront, QuoteKind.IndexPrice, QuoteKind.CleanPrice, QuoteKind.BaseCorrelation,
    ];

    // These often double, or fall to nothing, in ordinary times.
    private static readonly QuoteKind[] VolatileKinds = [QuoteKind.Dividend, QuoteKind.PutPrice, QuoteKind.BookEquity];

    // The quotes of one name in these kinds may differ by any factor.
    private static readonly QuoteKind[] IncomparableKinds = [QuoteKind.PutPrice, QuoteKind.Recovery, QuoteKind.FxForwardPoints];

    /// <summary>Whether two quotes of one key are too far apart for the second to be taken on trust.</summary>
    public static bool IsJump(Quote from, Quote to)
    {
        var kind = to.Kind;
        var move = Math.Abs(to.Value - from.Value);
        var ratio = Ratio(from.Value, to.Value);
        var gapInMonths = Math.Abs(to.Date.DayNumber - from.Date.DayNumber) / DaysInAMonth;
        var widening = Math.Clamp(Math.Sqrt(gapInMonths), 1, MaximumWidening);
        return kind switch
        {
            _ when kind.Family == QuoteFamily.CreditEvents || kind == QuoteKind.Converted => false,
            _ when IsRate(kind) => move > RatePoints * widening,
            _ when kind.IsSpreadOverRate => move > BasisMoveBp * widening,
            _ when kind == QuoteKind.FxForwardPoints => move > MinimumForwardPoints && ratio > Math.Pow(MaximumRatio, widening),
            _ when kind == QuoteKind.Recovery => move > PricePoints,
            _ when QuotedInPoints.Contains(kind) => move > PricePoints * widening,
            _ when VolatileKinds.Contains(kind) => double.IsFinite(ratio) && ratio > Math.Pow(MaximumRatio, MaximumWidening),
            _ => ratio > Math.Pow(MaximumRatio, widening) && (move > MinimumBasisPoints || !IsInBasisPoints(kind)),
        };
    }

    /// <summary>Whether a quote lies so near another of its key that both must be in the same unit.</summary>
    public static bool IsInTheSameUnit(Quote from, Quote to) =>
        IsRate(to.Kind) ? Math.Abs(to.Value - from.Value) <= RatePoints / 2 : Ratio(from.Value, to.Value) <= MaximumRatio;

    /// <summary>If a key's first quote lies far from all comparable quotes of other keys, returns one of those.</summary>
    /// <param name="others">The quotes of other keys with the same name and family.</param>
    public static Quote? FindContradiction(Quote first, IEnumerable<Quote> others)
    {
        var comparable = others.Where(other => IsComparable(first, other)).ToList();
        return comparable.TrueForAll(other => IsFar(first, other))
            ? comparable.Find(other => other.Key.Tenor == first.Key.Tenor) ?? comparable.FirstOrDefault()
            : null;
    }

    private static bool IsComparable(Quote first, Quote other) => first.Kind.Family switch
    {
        var family when family == QuoteFamily.Cds || family == QuoteFamily.Rates => true,
        _ => first.Kind == other.Kind && !IncomparableKinds.Contains(first.Kind)
            && (first.Key.AttachPct, first.Key.DetachPct) == (other.Key.AttachPct, other.Key.DetachPct),
    };

    private static bool IsFar(Quote first, Quote other)
    {
        if (first.Kind == QuoteKind.FxRate || first.Kind == QuoteKind.FxForwardRate)
        {
            return IsJump(Names.Match(first.Key.Name, other.Key.Name) ? other : other with { Value = 1 / other.Value }, first);
        }

        var move = Math.Abs(first.Value - other.Value);
        if (IsRate(first.Kind))
        {
            return move > (first.Key.Tenor == other.Key.Tenor ? 2 * RatePoints : TenorRatePoints);
        }

        if (first.Kind.Family != QuoteFamily.Cds && !IsInBasisPoints(first.Kind))
        {
            return Ratio(first.Value, other.Value) > TenorFactor && IsJump(other, first) && !QuotedInPoints.Contains(first.Kind);
        }

        var spread = ApproximateSpreadBp(first);
        var otherSpread = ApproximateSpreadBp(other);
        var factor = first.Key.Tier == other.Key.Tier ? TenorFactor : TierFactor;
        return Ratio(spread, otherSpread) > factor && Math.Abs(spread - otherSpread) > TenorBasisPoints;
    }

    // spread = coupon + upfront / annuity, with the years to maturity for the annuity.
    private static double ApproximateSpreadBp(Quote quote)
    {
        const double MinimumAnnuity = 0.25;
        const double UsualLossGivenDefault = 0.6;
        if (quote.Kind == QuoteKind.HazardRate)
        {
            return 100 * quote.Value * UsualLossGivenDefault;
        }

        if (quote.Kind != QuoteKind.CdsUpfront)
        {
            return quote.Value;
        }

        var annuity = Math.Max(MinimumAnnuity, quote.YearsToExpiry(quote.Date));
        var upfrontBp = 100 * quote.Value;
        return Math.Max(1, quote.Key.CouponBp!.Value + upfrontBp / annuity);
    }

    /// <summary>Returns max(a / b, b / a), which is infinite if the signs differ or just one number is 0.</summary>
    private static double Ratio(double a, double b)
    {
        if (a == b)
        {
            return 1;
        }

        return a * b > 0 ? Math.Max(a / b, b / a) : double.PositiveInfinity;
    }

    private static bool IsRate(QuoteKind kind) => kind.Family == QuoteFamily.Rates || kind == QuoteKind.Fixing;

    private static bool IsInBasisPoints(QuoteKind kind) => Column.UnitIn(kind.Name) == NumberUnit.BasisPoints;
}
