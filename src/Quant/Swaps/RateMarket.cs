using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Swaps;

/// <summary>The market of one floating rate: its discount curve, its projection curve and its past fixings.</summary>
/// <param name="Projection">
/// The curve of the rate's forwards. Its basis to the discount curve is constant when rates move.
/// </param>
/// <param name="Fixing">Gives the fixing on a date up to today, or null if there is none.</param>
internal sealed record RateMarket(DiscountCurve Discount, DiscountCurve Projection, Func<DateOnly, double?> Fixing)
{
    public DateOnly Today => Discount.Today;

    /// <summary>A market without past fixings, for contracts that start today or later.</summary>
    public static RateMarket Of(DiscountCurve discount, DiscountCurve? projection = null) =>
        new(discount, projection ?? discount, _ => null);

    /// <summary>The fixing on a date, or null if it is not published yet.</summary>
    /// <exception cref="OutOfDomainException">The fixing of a past date is missing.</exception>
    public double? KnownFixing(DateOnly date)
    {
        if (date > Today)
        {
            return null;
        }

        var fixing = Fixing(date);
        if (fixing is null && date < Today)
        {
            throw new OutOfDomainException($"the fixing of {date.ToIso()} is missing");
        }

        return fixing;
    }
}
