using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Risk;

/// <summary>Bought protection with a notional of one million, in the standard CDS of one name and tenor.</summary>
internal sealed class HedgeContract
{
    public const double Notional = 1e6;

    private const double BasisPointsPerUnit = 1e4;
    private static readonly double[] StandardCouponsBp = [100, 500];

    private readonly CdsSchedule _schedule;
    private readonly DiscountCurve _rates;

    public HedgeContract(ReferenceName name, Tenor tenor, CreditCurve curve, IInputs inputs)
    {
        var maturity = CdsDates.Maturity(inputs.Date, tenor);
        _schedule = new(inputs.Date, maturity, inputs.CdsConventions(name.Currency));
        _rates = inputs.Need<DiscountCurve>(name.Currency);

        var parBp = BasisPointsPerUnit * Value(curve, couponBp: 0).ParSpread ?? 0;
        var quote = name.CdsQuotes.Where(quote => CdsDates.Maturity(inputs.Date, quote.Key.Tenor!.Value) == maturity).Newest();
        CouponBp = quote?.Key.CouponBp ?? StandardCouponsBp.MinBy(coupon => Math.Abs(coupon - parBp));
    }

    /// <summary>The coupon of the name's quote for this tenor, or else the standard coupon nearest to the par spread.</summary>
    public double CouponBp { get; }

    public double Pv(CreditCurve curve) => Value(curve, CouponBp).Pv;

    private CdsValue Value(CreditCurve curve, double couponBp) =>
        IsdaCdsPricer.Value(new(_schedule, couponBp / BasisPointsPerUnit, Notional), curve, _rates);
}
