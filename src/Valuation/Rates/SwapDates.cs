using RiskPipeline.Quant;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Rates;

/// <summary>The dates of a swap's legs, from its columns. A blank cell takes the market's convention.</summary>
internal sealed class SwapDates(Trade trade, SwapConvention market, MarketConventions conventions)
{
    public static Column StartColumn { get; } = Column.Date("start_date");

    public static Column BreakColumn { get; } = DateList.Column("break_dates");

    public static Column[] Columns { get; } = [StartColumn, .. ScheduleColumns.All];

    public DateRules Rules { get; } = trade.Rules(market.Rules, conventions);

    /// <summary>The date whose spot date is the default start: an option's expiry, and otherwise the trade date.</summary>
    public DateOnly? Expiry { get; init; }

    public DateOnly Start => trade.Cells.Date(StartColumn) ?? Rules.Calendar.Following(market.Spot(Expiry ?? trade.TradeDate));

    /// <summary>The first mandatory break, on which the trade is settled at its value, or null if it has none.</summary>
    public DateOnly? Break => trade.Cells.Dates(BreakColumn) is [var first, ..] ? Rules.Calendar.Following(first) : null;

    private DateOnly? First => trade.Cells.Date(ScheduleColumns.FirstCoupon);

    private DateOnly? Last => trade.Cells.Date(ScheduleColumns.LastCoupon);

    /// <summary>Refuses dates that contradict each other.</summary>
    public static void Check(Trade trade)
    {
        var cells = trade.Cells;
        var start = cells.Date(StartColumn);
        CellException.ThrowIf(start >= trade.Maturity, StartColumn, "is not before the maturity");
        foreach (var column in (Column[])[ScheduleColumns.FirstCoupon, ScheduleColumns.LastCoupon])
        {
            var date = cells.Date(column);
            CellException.ThrowIf(
                date <= (start ?? trade.TradeDate) || date >= trade.Maturity, column,
                "must lie between the start and the maturity");
        }

        CellException.ThrowIf(
            cells.Date(ScheduleColumns.LastCoupon) < cells.Date(ScheduleColumns.FirstCoupon),
            ScheduleColumns.LastCoupon,
            "is before the first_coupon_date");
        CellException.ThrowIf(
            cells.Dates(BreakColumn).Exists(date => date <= trade.TradeDate || date >= trade.Maturity),
            BreakColumn,
            "must lie between the trade date and the maturity");
    }

    /// <summary>The schedule of a leg that pays every few months.</summary>
    public Schedule Schedule(int months) =>
        new SwapSchedule(Start, trade.Maturity, Rules, trade.StatedEndOfMonth(), First, Last).Of(months);

    /// <summary>Refuses a stated stub on whose date no leg's period ends.</summary>
    public void RequireStubs(params SwapLeg[] legs)
    {
        foreach (var column in (Column[])[ScheduleColumns.FirstCoupon, ScheduleColumns.LastCoupon])
        {
            if (trade.Cells.Date(column) is not { } date)
            {
                continue;
            }

            var isFirst = column == ScheduleColumns.FirstCoupon;
            CellException.ThrowIf(
                !legs.Any(leg => (isFirst ? leg.Periods[0].End : leg.Periods[^1].Start) == Rules.AccrualDate(date)),
                column,
                "is not a roll date within two periods of the " + (isFirst ? "start" : "maturity")
                    + (Last is null ? "; if the last period is odd, give the last_coupon_date" : ""));
        }
    }

    /// <summary>A leg with the changes of notional that a column lists.</summary>
    public SwapLeg Amortised(SwapLeg leg, Column notionals)
    {
        try
        {
            return trade.Cells.Dated(notionals).Aggregate(leg, (before, step) => before.WithNotionalFrom(step.Date, step.Amount));
        }
        catch (OutOfDomainException problem)
        {
            throw new CellException(notionals, $"does not fit: {problem.Message}");
        }
    }
}
