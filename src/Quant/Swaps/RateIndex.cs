using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Swaps;

/// <summary>A floating rate, such as SOFR or 6M Euribor, with the conventions of the swaps that are quoted on it.</summary>
/// <param name="TermMonths">The term of the rate, which is 0 for an overnight rate.</param>
/// <param name="FixedMonths">The months between the payments of its swaps' fixed leg.</param>
internal sealed record RateIndex(int TermMonths, FloatingRate Rate, SwapConvention Swaps, int FixedMonths, DayCount FixedDayCount)
{
    public bool IsOvernight => TermMonths == 0;

    /// <summary>Whether a term rate is compounded, to be paid with the fixed leg.</summary>
    public bool Compounds { get; init; }

    /// <summary>Whether a quoted tenor basis compounds this rate, to pay it with a longer term.</summary>
    public bool CompoundsBasis { get; init; }

    /// <summary>The months between the payments of a leg on this rate, in a market with the given convention.</summary>
    public int PaymentMonths(SwapConvention convention) => IsOvernight ? convention.OvernightMonths : TermMonths;

    /// <summary>The months between a swap's fixed payments. An overnight swap of up to a year pays once.</summary>
    public int FixedMonthsOf(DateOnly start, DateOnly maturity) =>
        IsOvernight && maturity < start.AddYears(1).AddDays(7) ? 12 : FixedMonths;

    /// <summary>The months between the floating payments of a swap whose fixed leg pays every few months.</summary>
    public int FloatingMonthsOf(int fixedMonths) => IsOvernight || Compounds ? Math.Max(fixedMonths, TermMonths) : TermMonths;

    /// <summary>A leg that pays this rate on a schedule.</summary>
    public SwapLeg Leg(Schedule schedule, DayCount? dayCount = null, double notional = 1)
    {
        var leg = SwapLeg.Of(schedule, dayCount ?? Rate.DayCount, notional) with { Floating = Rate };
        return !IsOvernight && schedule.Rolls.Months > TermMonths ? leg.ResetEvery(TermMonths) : leg;
    }

    /// <summary>The swap that swap rates and swaption volatilities are quoted on, for a notional of 1.</summary>
    public InterestRateSwap Swap(DateOnly tradeDate, Tenor length, double fixedRate)
    {
        var spot = Swaps.Spot(tradeDate);
        var fixedMonths = FixedMonthsOf(spot, length.After(spot));
        var schedule = Swaps.Schedule(tradeDate, length, fixedMonths);
        var floatingSchedule = schedule with { Rolls = schedule.Rolls with { Months = FloatingMonthsOf(fixedMonths) } };
        return new(SwapLeg.Of(schedule, FixedDayCount) with { Spread = fixedRate }, Leg(floatingSchedule));
    }

    /// <summary>The cap that volatilities are quoted on. It leaves out a first period that is fixed on the trade date.</summary>
    public CapFloor Cap(DateOnly tradeDate, Tenor length, double strike) =>
        new CapFloor(IsCap: true, Leg(Swaps.Schedule(tradeDate, length, CapMonths)), strike).FixingAfter(tradeDate);

    /// <summary>The months in a cap's period. Caps on an overnight rate are quarterly.</summary>
    public int CapMonths => IsOvernight ? 3 : TermMonths;
}
