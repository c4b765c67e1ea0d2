using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Checking;

/// <summary>Finds numbers that are possible, but far likelier to have been written in another unit.</summary>
internal static class UnitErrors
{
    private const string Heading = "numbers that look like another unit";
    private const double MinimumBasisPoints = 1;
    private const double MinimumBasisBp = 0.01;
    private const double MaximumBasisPoints = 100_000;
    private const double MinimumCouponBp = 10;

    // Rates have been this low, but seldom along a whole curve.
    private const double MinimumRatePct = 0.1;
    private const string LowCurve = "that stays under 0.1%: write 3% as 3, not 0.03";

    // No market quotes these at 1% or less. An auction's recovery can be that low, and is not among them.
    private static readonly QuoteKind[] KindsAboveOnePercent =
    [
        QuoteKind.Recovery, QuoteKind.BaseCorrelation, QuoteKind.EquityVolatility, QuoteKind.CdsVolatility,
        QuoteKind.CapVolatility, QuoteKind.SwaptionVolatility, QuoteKind.FxVolatility, QuoteKind.CapitalRatio,
    ];

    private static readonly string[] ColumnsAboveOnePercent =
        ["asset_correlation_pct", "spread_vol_pct", "trigger_ratio_pct", "detach_pct", "correlation_pct", "devaluation_pct"];

    /// <summary>
    /// Returns why a number in a column of the book looks like another unit, or null if it does not. Such a number is refused,
    /// because no later row could confirm it.
    /// </summary>
    public static string? OfCell(string column, double number) => number switch
    {
        not 0 and > -1 and < 1 when ColumnsAboveOnePercent.Contains(column) =>
            $"which looks like a fraction; write 40% as 40, or {CellText.Text(number)}% if it is meant",
        > 0 and < MinimumCouponBp when column == Trade.CouponColumn.Name =>
            $"which looks like a percentage; write 1% as 100, or {CellText.Text(number)}bp if it is meant",
        _ => null,
    };

    /// <summary>Returns why a quote looks like another unit, or null if it does not.</summary>
    /// <param name="sameDay">The quotes of its name and family on its date.</param>
    public static string? Of(Quote quote, IEnumerable<Quote> sameDay)
    {
        if (OfValue(quote) is { } error)
        {
            return $"is {CellText.Text(quote.Value)}, {error}";
        }

        var isOnLowCurve = quote.Value != 0 && IsLowRate(quote) && sameDay.All(IsLowRate);
        return isOnLowCurve ? $"is {CellText.Text(quote.Value)}, on a curve {LowCurve}" : null;
    }

    /// <summary>Warns of a submission's quotes that look like another unit.</summary>
    public static void Report(Submission submission, ReadContext context)
    {
        var highestRates = new Dictionary<string, Numbered<double>>(Names.Comparer);
        foreach (var (line, quote) in submission.Quotes)
        {
            if (OfValue(quote) is { } error)
            {
                context.CountInWarning(Heading, line, $"{quote.Kind} {error}");
            }
            else if (quote.Kind.Family == QuoteFamily.Rates
                && Math.Abs(quote.Value) > highestRates.GetValueOrDefault(quote.Key.Name).Value)
            {
                highestRates[quote.Key.Name] = new(line, Math.Abs(quote.Value));
            }
        }

        foreach (var (currency, (line, _)) in highestRates.Where(rate => rate.Value.Value < MinimumRatePct))
        {
            context.CountInWarning(Heading, line, $"curve of {currency} {LowCurve}");
        }
    }

    private static bool IsLowRate(Quote quote) =>
        quote.Kind.Family == QuoteFamily.Rates && Math.Abs(quote.Value) < MinimumRatePct;

    private static string? OfValue(Quote quote) => quote.Value switch
    {
        not 0 and > -MinimumBasisBp and < MinimumBasisBp when quote.Kind.IsSpreadOverRate =>
            "under 0.01 bp: write 15 bp as 15, not 0.0015",
        _ when quote.Value <= 0 || quote.Kind.IsSpreadOverRate => null,
        < MinimumBasisPoints when IsInBasisPoints(quote) => "under 1 bp: write 1.25% as 125, not 0.0125",
        > MaximumBasisPoints when IsInBasisPoints(quote) => "over 100,000 bp",
        < 1 when KindsAboveOnePercent.Contains(quote.Kind) => "under 1%: write 40% as 40, not 0.4",
        < 2 when quote.Kind == QuoteKind.IndexPrice || quote.Kind == QuoteKind.CleanPrice => "under 2%: write par as 100, not 1",
        _ when quote.Key.CouponBp is > 0 and < MinimumCouponBp => "with a coupon_bp under 10 bp: write 1% as 100",
        _ => null,
    };

    private static bool IsInBasisPoints(Quote quote) => Column.UnitIn(quote.Kind.Name) == NumberUnit.BasisPoints;
}
