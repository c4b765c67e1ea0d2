using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.CoCos;

/// <summary>A payment that is due if the bond has neither converted nor defaulted.</summary>
public sealed record BondFlow(DateOnly Date, double Coupon, double Redemption)
{
    public double Amount => Coupon + Redemption;
}

/// <summary>
/// A fixed coupon, as a decimal a year, and redemption at par. Coupon dates are counted back from maturity and are not
/// moved off holidays; the first period runs from the issue date and may be short.
/// </summary>
public sealed record BondTerms(
    DateOnly Issue, DateOnly Maturity, double Coupon, int CouponsPerYear, DayCount DayCount = DayCount.Thirty360)
{
    public IReadOnlyList<BondFlow> Flows() =>
        [.. Periods().Select(each => new BondFlow(each.End, Interest(each.Start, each.End), each.End == Maturity ? 1 : 0))];

    /// <summary>The interest since the last coupon. On a coupon date that coupon counts as paid.</summary>
    public double Accrued(DateOnly date) =>
        Periods().Where(period => period.Start <= date && date < period.End).Sum(period => Interest(period.Start, date));

    private double Interest(DateOnly start, DateOnly end) => Coupon * DayCount.YearFraction(start, end);

    private IEnumerable<(DateOnly Start, DateOnly End)> Periods()
    {
        Require.NotNegative(Coupon, "the coupon");
        Require.That(Issue < Maturity, $"the maturity {Maturity.ToIso()} must come after the issue date {Issue.ToIso()}");
        Require.That(
            CouponsPerYear > 0 && 12 % CouponsPerYear == 0,
            $"coupons a year must be 1, 2, 3, 4, 6 or 12, but is {CouponsPerYear}");
        var backwards = Enumerable.InfiniteSequence(0, -12 / CouponsPerYear).Select(Maturity.AddMonths);
        DateOnly[] ends = [.. backwards.TakeWhile(end => end > Issue).Reverse()];
        return ends.Prepend(Issue).Zip(ends);
    }
}
