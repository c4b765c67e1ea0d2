using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>The dates of a <c>ScheduleData</c> element, as ORE generates them from rules or takes them from a list.</summary>
internal sealed class OreSchedule
{
    private const double DaysInAMonth = 365.25 / 12;
    private const int MonthsInAYear = 12;

    public OreSchedule(OreNode data, OreCalendars calendars)
    {
        if (data.Children().ToList() is not [{ Name: "Rules" or "Dates" } node])
        {
            throw data.Error("a schedule must be one set of Rules or of Dates");
        }

        var isListed = node.Name == "Dates";
        Calendar = calendars.Of(node.Child("Calendar"));
        Convention = OreTerms.ConventionOf(node.Child("Convention"))
            ?? (isListed ? BusinessDayConvention.Unadjusted : BusinessDayConvention.ModifiedFollowing);
        var endOfMonth = node.Flag("EndOfMonth") ?? false;
        Unadjusted = isListed
            ? [.. node.Children("Dates/Date").Select(date => date.AsDate()).Distinct().Order()]
            : Generate(node, endOfMonth);
        node.Ignore("Tenor");
        var lastConvention = OreTerms.ConventionOf(node.Child("TermConvention")) ?? Convention;
        DateOnly Adjusted(DateOnly date) => Calendar.Days.Adjust(date, date == Unadjusted[^1] ? lastConvention : Convention);
        Dates = [.. Unadjusted.Select(Adjusted).Distinct()];
        Months =
            !isListed && OreTerms.Period(node.Text("Tenor") ?? "") is { Months: > 0 and var months } ? months : UsualMonths();
    }

    public OreCalendar Calendar { get; }

    public BusinessDayConvention Convention { get; }

    /// <summary>The dates before they are moved to business days.</summary>
    public List<DateOnly> Unadjusted { get; }

    public List<DateOnly> Dates { get; }

    /// <summary>The length of a regular period.</summary>
    public int Months { get; }

    /// <summary>The median length of the periods in months, or a year if there is only one.</summary>
    private int UsualMonths()
    {
        var lengths = Dates.Zip(Dates.Skip(1), (start, end) => start.DaysUntil(end)).Order().ToList();
        return lengths.Count < 2 ? MonthsInAYear : Math.Max(1, (int)Math.Round(lengths[lengths.Count / 2] / DaysInAMonth));
    }

    private List<DateOnly> Generate(OreNode rules, bool endOfMonth)
    {
        var start = rules.Required("StartDate").AsDate();
        var end = rules.Required("EndDate").AsDate();
        UntranslatableException.ThrowIf(start >= end, $"its StartDate, {start.ToIso()}, is not before its EndDate");
        rules.Expect("Rule", "Forward", "Backward", "Zero");
        var rule = rules.Text("Rule")?.ToUpperInvariant();
        var tenor = rules.Required("Tenor");
        if (rule == "ZERO" || tenor.Value is "1T" or "0D")
        {
            return [start, end];
        }

        var months = tenor.AsPeriod().Months;
        if (months == 0)
        {
            throw tenor.Unsupported();
        }

        var first = rules.Date("FirstDate") ?? start;
        var last = rules.Date("LastDate") ?? end;
        var (anchor, direction) = rule == "BACKWARD" ? (last, -1) : (first, 1);
        var rolls = new RollDates(anchor, months, endOfMonth && Calendar.Days.IsMonthEnd(anchor));
        var between = Enumerable.Range(1, int.MaxValue).Select(count => rolls[direction * count])
            .TakeWhile(date => date > first && date < last);

        // A date that moves onto the start or the end leaves no period.
        DateOnly Adjusted(DateOnly date) => Calendar.Days.Adjust(date, Convention);
        return [.. new[] { start, end, first, last }.Concat(between).DistinctBy(Adjusted).Order()];
    }
}
