using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>
/// Finds the columns of ours that give a trade's legs the dates which they have in ORE. There each leg has rules of its own,
/// whereas ours share them, so each choice is tried and its periods are compared.
/// </summary>
internal static class ScheduleFit
{
    // A date that moves by more than this is another schedule, and not the same one under another calendar.
    private const int LargestMoveDays = 7;

    /// <param name="legs">Each leg, with the months between its payments in our product.</param>
    public static void Write(OreRow row, OreTrade trade, params (OreLeg Leg, int Months)[] legs)
    {
        (SwapSchedule Dates, string Calendar, List<int> Moves)? best = null;
        foreach (var (dates, calendar) in Candidates([.. legs.Select(entry => entry.Leg)]))
        {
            if (Moves(dates, legs, trade.Today) is { } moves && (best is null || moves.Sum() < best.Value.Moves.Sum()))
            {
                best = (dates, calendar, moves);
            }

            if (best?.Moves is [])
            {
                break;
            }
        }

        var (chosen, name, moved) =
            best ?? throw new UntranslatableException("its periods are irregular, or its legs do not share a schedule");
        row["start_date"] = chosen.Start;
        row["maturity"] = chosen.Maturity;
        row["calendar"] = name;
        row["business_day_convention"] = chosen.Rules.Accrual;
        row["payment_lag_days"] = chosen.Rules.PaymentLag;
        row["end_of_month"] = chosen.EndOfMonth;
        row["first_coupon_date"] = chosen.First;
        row["last_coupon_date"] = chosen.Last;
        if (moved.Count > 0)
        {
            trade.Caveats.Add(
                $"one calendar and convention for all its dates moves {moved.Count} of its periods by up to {moved.Max()} days");
        }

        trade.Caveats.AddRange(legs.SelectMany(entry => entry.Leg.Schedule.Calendar.Unknown)
            .Select(calendar => $"the holidays of the calendar {calendar} are not built in"));
    }

    /// <summary>The choices of columns, the plainest first.</summary>
    private static IEnumerable<(SwapSchedule Dates, string Calendar)> Candidates(List<OreLeg> legs)
    {
        var schedules = legs.ConvertAll(leg => leg.Schedule);
        var withSeveralPeriods = schedules.FindAll(schedule => schedule.Unadjusted.Count > 2);
        var firsts = withSeveralPeriods.Select(schedule => (DateOnly?)schedule.Unadjusted[1]).Prepend(null).Distinct();
        var lasts = withSeveralPeriods.Select(schedule => (DateOnly?)schedule.Unadjusted[^2]).Prepend(null).Distinct();
        var start = schedules[0].Unadjusted[0];
        var end = schedules[0].Unadjusted[^1];
        return
            from first in firsts
            from last in lasts
            where !(last < first)
            from endOfMonth in (bool[])[false, true]
            from calendar in schedules.Select(schedule => schedule.Calendar).Distinct()
            from convention in schedules.Select(schedule => schedule.Convention).Distinct()
            let rules = DateRules.Of(calendar.Days, convention, legs[0].PaymentLag)
            where rules.AccrualDate(start) < rules.AccrualDate(end)
            select (new SwapSchedule(start, end, rules, endOfMonth, first, last), calendar.Name);
    }

    /// <summary>The days by which each unpaid period moves, for those that do; null if the periods are other ones.</summary>
    private static List<int>? Moves(SwapSchedule dates, (OreLeg Leg, int Months)[] legs, DateOnly today)
    {
        var ourLegs = Array.ConvertAll(legs, entry => dates.Of(entry.Months).Periods());
        var stubsApply =
            (dates.First is not { } first || Array.Exists(ourLegs, ours => ours[0].End == dates.Rules.AccrualDate(first)))
            && (dates.Last is not { } last || Array.Exists(ourLegs, ours => ours[^1].Start == dates.Rules.AccrualDate(last)));
        List<int> moves = [];
        foreach (var (ours, (leg, _)) in ourLegs.Zip(legs))
        {
            if (!stubsApply || ours.Count != leg.Periods.Count)
            {
                return null;
            }

            moves.AddRange(
                from pair in ours.Zip(leg.Periods)
                where pair.Second.Payment >= today
                let days = Distance(pair.First, pair.Second)
                where days > 0
                select days);
        }

        return moves.Exists(days => days > LargestMoveDays) ? null : moves;
    }

    private static int Distance(AccrualPeriod a, AccrualPeriod b) =>
        new[] { a.Start.DaysUntil(b.Start), a.End.DaysUntil(b.End), a.Payment.DaysUntil(b.Payment) }.Max(Math.Abs);
}
