using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;
using static System.FormattableString;

namespace RiskPipeline.Quant.CoCos;

/// <summary>The yield and the spread that a bond earns if it pays every coupon and is redeemed at par on a given date.</summary>
internal sealed class RedemptionYield(BondTerms terms, DateOnly today, DateOnly redemption, double cleanPrice)
{
    private const double TypicalRate = 0.05;

    /// <summary>The limit on a continuously compounded rate. A distressed bond a few days from its call comes near it.</summary>
    private const double MaxRate = 500;

    private readonly List<BondFlow> _flows = [.. terms.Flows().Where(flow => flow.IsAfter(today) && flow.Date <= redemption)];

    /// <summary>The yield on the bond's day count, compounded as often as it pays coupons.</summary>
    public double Yield()
    {
        var schedule = terms.Schedule;
        var periods = schedule.Periods().FindAll(period => period.End > today);
        var elapsed = periods[0].Start < today ? schedule.YearFraction(terms.DayCount, periods[0], today) : 0;
        double YearsTo(BondFlow flow) => periods.TakeWhile(period => period.Start < flow.Date)
            .Sum(period => schedule.YearFraction(terms.DayCount, period, period.End)) - elapsed;
        var continuous = ContinuousRate(_flows.ConvertAll(flow => (YearsTo(flow), Amount(flow))));
        return terms.CouponsPerYear * (Math.Exp(continuous / terms.CouponsPerYear) - 1);
    }

    /// <summary>The Z-spread over a discount curve, continuously compounded on ACT/365F.</summary>
    public double Spread(DiscountCurve rates) => ContinuousRate(
        _flows.ConvertAll(flow => (today.YearsUntil(flow.Payment), Amount(flow) * rates.DiscountFactor(flow.Payment))));

    private double Amount(BondFlow flow) => flow.Coupon + (flow.Date == redemption ? 1 : 0);

    /// <summary>The rate y at which Σ amount × exp(−y × years) is the dirty price.</summary>
    private double ContinuousRate(List<(double Years, double Amount)> payments)
    {
        var dirtyPrice = cleanPrice + terms.Accrued(today);
        double Excess(double rate) => dirtyPrice - payments.Sum(payment => payment.Amount * Math.Exp(-rate * payment.Years));
        return Root.OfRising(Excess, TypicalRate, step: TypicalRate, (-MaxRate, MaxRate))
            ?? throw new CalibrationException(Invariant($"no yield gives the clean price {100 * cleanPrice:0.###}"));
    }
}
