using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.CoCos;

/// <summary>How and when a bank reports its capital ratio.</summary>
/// <param name="LastRatio">The ratio in the last report, as a decimal.</param>
internal sealed record CapitalReporting(CapitalRatioModel Model, DateOnly LastDate, double LastRatio)
{
    private const int MonthsBetweenReports = 3;

    /// <summary>A report that comes up to this many days before an announced date is taken to be that report.</summary>
    private const int EarlyDays = 30;

    /// <summary>The report dates in the bank's financial calendar, in any order.</summary>
    public IReadOnlyList<DateOnly> Announced { get; init; } = [];

    /// <summary>The ratio that the bank has usually reported, or null if that is not known.</summary>
    public double? UsualRatio { get; init; }

    /// <summary>
    /// The bank's equity at the last ratio over its equity at the usual one, which is taken to be no lower than a trigger.
    /// </summary>
    public double EquityOverUsual(double triggerRatio) =>
        UsualRatio is { } usual && LastRatio > 0 ? Math.Pow(LastRatio / Math.Max(usual, triggerRatio), 1 / Model.Slope) : 1;

    /// <summary>The announced dates, then one every three months. A report that is due or overdue is expected tomorrow.</summary>
    public IEnumerable<DateOnly> Dates(DateOnly today)
    {
        Require.That(LastDate <= today, $"the last capital report is dated after {today.ToIso()}");
        DateOnly[] announced = [.. Announced.Where(date => date > LastDate.AddDays(EarlyDays)).Order()];
        var lastKnown = announced.LastOrDefault(LastDate);
        var quarterly = Enumerable.InfiniteSequence(MonthsBetweenReports, MonthsBetweenReports).Select(lastKnown.AddMonths);
        return announced.Concat(quarterly)
            .Select(date => date > today ? date : today.AddDays(1))
            .Distinct();
    }
}
