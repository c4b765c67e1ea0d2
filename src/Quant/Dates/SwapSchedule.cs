namespace RiskPipeline.Quant.Dates;

/// <summary>The dates that the legs of a swap share.</summary>
/// <param name="EndOfMonth">Whether dates keep to month ends. By default they do if the swap starts and ends on one.</param>
/// <param name="First">The stated end of an odd first period.</param>
/// <param name="Last">The stated start of an odd last period.</param>
internal sealed record SwapSchedule(
    DateOnly Start, DateOnly Maturity, DateRules Rules, bool? EndOfMonth, DateOnly? First, DateOnly? Last)
{
    /// <summary>
    /// The schedule of a leg that pays every few months. A stated stub applies to it if the stub's date is one of its roll
    /// dates, and less than two of its periods from the start or the maturity.
    /// </summary>
    public Schedule Of(int months)
    {
        var schedule = Schedule.Backward(Start, Maturity, months, Rules, EndOfMonth);
        if (First is null && Last is null)
        {
            return schedule;
        }

        var rolls = StubRolls(months) ?? schedule.Rolls;
        DateOnly? OnRoll(DateOnly? date) => date is { } stated ? RollDate(rolls, stated) : null;
        return schedule with
        {
            Rolls = rolls,
            FirstCoupon = First < Start.AddMonths(2 * months) ? OnRoll(First) : null,
            LastCoupon = Last > Maturity.AddMonths(-2 * months) ? OnRoll(Last) : null,
        };
    }

    /// <summary>
    /// With an odd last period the dates roll from the first coupon or the start, and else from the last coupon.
    /// </summary>
    private RollDates? StubRolls(int months)
    {
        if (Last is not { } last)
        {
            return null;
        }

        RollDates From(DateOnly anchor, int step) =>
            new(anchor, step, EndOfMonth != false && Rules.Calendar.IsMonthEnd(anchor) && Rules.Calendar.IsMonthEnd(last));
        var earliest = First ?? Start;
        return From(RollDate(From(earliest, step: 1), last) is null ? last : earliest, months);
    }

    /// <summary>The roll date that a stated date is, before or after it was moved off a holiday; null if it is none.</summary>
    private DateOnly? RollDate(RollDates rolls, DateOnly stated)
    {
        var nearest = rolls[rolls.IndexOnOrBefore(stated.AddDays(15))];
        return Rules.AccrualDate(nearest) == Rules.AccrualDate(stated) ? nearest : null;
    }
}
