using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Valuation.Rates;

/// <summary>A swap of two legs that each have their own columns. The side is that of the first leg's interest.</summary>
internal abstract class TwoLegProduct(string type) : RateProduct(type, Discounting)
{
    protected static LegColumns First => LegColumns.First;

    protected static LegColumns Other => LegColumns.Other;

    protected override string[] Sides => ["receive", "pay"];

    public override (Column Column, double BasisPoint)? RunningRate(Trade trade) =>
        trade.Cells.Has(First.Rate) ? (First.Rate, 0.01) : (First.Margin, 1);

    /// <summary>Refuses a coupon, since each leg states its own rate or margin.</summary>
    protected void RefuseCoupon(Trade trade) => CellException.ThrowIf(
        trade.Cells.Has(Trade.CouponColumn), Trade.CouponColumn, $"does not apply to a {Type}; expected a blank");

    /// <summary>A floating leg. One that pays less often than its term rate is fixed compounds that rate.</summary>
    protected static SwapLeg FloatingLeg(TradeRate rate, SwapDates dates, SwapConvention market, double notional)
    {
        var cells = rate.Cells;
        var columns = rate.Columns;
        var months = cells.MonthsBetween(columns.CouponsPerYear) ?? rate.Index.PaymentMonths(market);
        CellException.ThrowIf(
            !rate.Rate.IsOvernight && months % rate.Rate.Months != 0,
            columns.CouponsPerYear,
            $"does not give periods of a whole number of {rate.Rate.Term} terms");
        CellException.ThrowIf(
            cells.Has(columns.DayCount) && cells.Has(columns.FloatingDayCount),
            columns.DayCount,
            $"and {columns.FloatingDayCount.Name} are the same term of a floating leg; give one");
        var dayCount = cells.DayCountOf(columns.FloatingDayCount) ?? cells.DayCountOf(columns.DayCount);
        return rate.Leg(dates.Schedule(months), dayCount, notional);
    }

    /// <summary>The column that gives a floating leg's day count.</summary>
    protected static Column DayCountColumn(TradeRate rate) =>
        rate.Cells.Has(rate.Columns.DayCount) ? rate.Columns.DayCount : rate.Columns.FloatingDayCount;

    /// <summary>The first leg's fixed rate or margin at which the swap is worth nothing.</summary>
    /// <param name="value">The swap's value to the receiver of the first leg, in that leg's currency.</param>
    protected static (string, double)[] ParMeasure(SwapLeg first, double value, LegMarket market)
    {
        var annuity = first.Annuity(market.Discount);
        var par = first.Spread - value / annuity;
        return annuity > 0 ? [first.Floating is null ? (Measure.ParRate, 100 * par) : (Measure.ParMargin, 1e4 * par)] : [];
    }
}
