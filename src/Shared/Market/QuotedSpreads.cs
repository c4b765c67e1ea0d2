using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

/// <summary>Converts CDS upfronts and index prices of any date to quoted spreads, so that two dates can be compared.</summary>
public static class QuotedSpreads
{
    private const double DiscountTenorYears = 5;

    /// <summary>
    /// The quoted spread of a price on its own date, in basis points, or null if it has none. A spread hardly depends on the
    /// discount curve, so today's five-year zero rate stands in for that of the date.
    /// </summary>
    public static double? InBasisPoints(Quote price, IInputs inputs) =>
        inputs.Attempt<double[]>(price.Key.Name, attempt => [1e4 * Spread(price, attempt)]).Value?[0];

    /// <summary>The credit triangle, as a decimal: spread = hazard rate × (1 − recovery).</summary>
    public static double SpreadOfHazardRate(this ReferenceName name, Quote hazardRate) =>
        hazardRate.Value / 100 * (1 - name.Recovery);

    private static double Spread(Quote price, IInputs inputs)
    {
        SpreadQuoting Quoting(double standardRecovery, double expectedRecovery, string currency)
        {
            var rate = inputs.Need<DiscountCurve>(currency).ZeroRate(DiscountTenorYears);
            return new(standardRecovery, expectedRecovery, DiscountCurve.Flat(price.Date, rate), inputs.CdsConventions(currency));
        }

        var key = price.Key;
        if (price.Kind == QuoteKind.IndexPrice)
        {
            var index = new CreditIndex(key.Name, inputs);
            var coupon = (key.CouponBp ?? index.CouponBp) / 1e4;
            return Quoting(index.Recovery, index.Recovery, index.Currency)
                .Spread(new UpfrontQuote(index.Maturity(price), 1 - price.Value / 100, coupon));
        }

        var name = new ReferenceName(new CurveKey(key.Name, Tier.Code(key.Tier), key.Currency, key.DocClause), inputs);
        if (price.Kind == QuoteKind.HazardRate)
        {
            return name.SpreadOfHazardRate(price);
        }

        var maturity = CdsDates.Maturity(price.Date, key.Tenor!.Value);
        return Quoting(name.StandardRecovery, name.Recovery, name.Currency)
            .Spread(new UpfrontQuote(maturity, price.Value / 100, key.CouponBp!.Value / 1e4));
    }
}
