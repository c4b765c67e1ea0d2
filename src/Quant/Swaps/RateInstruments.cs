using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Swaps;

/// <summary>Builds the quoted instruments to which the curve of one floating rate is fitted. Rates are decimals.</summary>
/// <param name="discount">The curve that discounts their payments, or null if the fitted curve does.</param>
internal sealed class RateInstruments(DateOnly today, RateIndex index, DiscountCurve? discount)
{
    /// <summary>The term rate's fixing of today, if it is published. It sets the first period of each swap.</summary>
    public double? TodaysFixing { get; init; }

    /// <summary>A continuously compounded zero rate, in ACT/365F from today.</summary>
    public CurveInstrument ZeroRate(Tenor tenor, double rate)
    {
        var end = tenor.After(today);
        var instrument = new CurveInstrument(today);
        instrument.AddPayment(today, -1);
        instrument.AddPayment(end, Math.Exp(rate * today.YearsUntil(end)));
        return instrument;
    }

    public CurveInstrument Deposit(Tenor tenor, double rate) => Loan(index.Swaps.Spot(today), End(tenor), rate);

    /// <summary>A forward rate agreement (FRA) on the index's term, which ends a tenor after the spot date.</summary>
    public CurveInstrument Fra(Tenor end, double rate)
    {
        var start = end.Date?.AddMonths(-index.TermMonths) is { } date
            ? Tenor.Until(date)
            : Tenor.OfMonths(Math.Max(end.Months - index.TermMonths, 0));
        return Loan(End(start), End(end), rate);
    }

    public CurveInstrument Swap(Tenor tenor, double rate)
    {
        var swap = index.Swap(today, tenor, rate);
        var instrument = new CurveInstrument(today, discount);
        AddProjected(instrument, swap.FloatingLeg);
        foreach (var period in swap.FixedLeg.Periods)
        {
            instrument.AddPayment(period.Payment, -rate * period.YearFraction);
        }

        return instrument;
    }

    /// <summary>A swap of this rate plus a spread for another rate, whose market is known, plus its own spread.</summary>
    public CurveInstrument BasisSwap(Tenor tenor, double spread, RateIndex other, double otherSpread, RateMarket otherMarket)
    {
        var convention = SwapConvention.OfBasisSwap(index, other);
        var longerTerm = Math.Max(index.TermMonths, other.TermMonths);
        int Months(RateIndex rate) => rate.CompoundsBasis && !rate.IsOvernight ? longerTerm : rate.PaymentMonths(convention);
        SwapLeg Leg(RateIndex rate) => rate.Leg(convention.Schedule(today, tenor, Months(rate)));

        var instrument = new CurveInstrument(today, discount);
        AddProjected(instrument, Leg(index) with { Spread = spread });
        var otherLeg = Leg(other) with { Spread = otherSpread };
        foreach (var period in otherLeg.Periods)
        {
            instrument.AddPayment(period.Payment, -otherLeg.Coupon(period, otherMarket));
        }

        return instrument;
    }

    private DateOnly End(Tenor tenor)
    {
        var calendar = index.Swaps.Calendar;
        return calendar.ModifiedFollowing(calendar.EndOfTenor(index.Swaps.Spot(today), tenor));
    }

    private CurveInstrument Loan(DateOnly start, DateOnly end, double rate)
    {
        var instrument = new CurveInstrument(today);
        instrument.AddInterest(
            start, end, payment: today, amount: 1, extra: -rate * index.Rate.DayCount.YearFraction(start, end));
        return instrument;
    }

    private void AddProjected(CurveInstrument instrument, SwapLeg leg)
    {
        instrument.Terms.EnsureCapacity(instrument.Terms.Count + leg.Periods.Count);
        foreach (var period in leg.Periods)
        {
            // A swap of one period would say nothing about the curve if its rate were taken as fixed.
            if (TodaysFixing is { } fixing && period.Start == leg.Start && leg.Periods.Count > 1 && IsFixedToday(period))
            {
                instrument.AddPayment(period.Payment, period.YearFraction * (fixing + leg.Spread));
                continue;
            }

            var (start, end) = index.Rate.ForwardPeriod(period);
            var weight = period.YearFraction / index.Rate.DayCount.YearFraction(start, end);
            instrument.AddInterest(start, end, period.Payment, weight, extra: period.YearFraction * leg.Spread);
        }
    }

    private bool IsFixedToday(RatePeriod period) =>
        period.Resets is null && index.Rate is TermRate rate && rate.FixingDate(period.Start) <= today;
}
