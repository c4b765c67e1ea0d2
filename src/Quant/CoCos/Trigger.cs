using RiskPipeline.Quant.Dates;
using static System.FormattableString;

namespace RiskPipeline.Quant.CoCos;

/// <summary>What makes a CoCo convert.</summary>
public abstract record Trigger
{
    /// <summary>Why the trigger counts as hit already; null if it does not.</summary>
    internal abstract string? Breach(CoCoMarket market);

    internal abstract ConversionOutlook Outlook(CoCoMarket market, DateOnly maturity);
}

/// <summary>A trigger that is stated as a capital ratio, a decimal.</summary>
public abstract record CapitalTrigger(double Ratio) : Trigger
{
    public double Ratio { get; } = Require.Positive(Ratio, "the trigger ratio");

    internal override string? Breach(CoCoMarket market) => market.LastReport is var (date, _, reported) && reported <= Ratio
        ? Invariant($"the capital ratio of {reported:0.###%} reported on {date.ToIso()} ")
            + Invariant($"is at or below the trigger of {Ratio:0.###%}")
        : null;
}

/// <summary>Hit by the first quarterly report at or below the ratio.</summary>
public sealed record AccountingTrigger(double Ratio) : CapitalTrigger(Ratio)
{
    internal override ConversionOutlook Outlook(CoCoMarket market, DateOnly maturity)
    {
        var today = market.Rates.Today;
        var dates = ReportDates(market.LastReport.Date, today).TakeWhile(date => date <= maturity);
        var times = dates.Select(date => today.YearsUntil(date));
        return new AccountingOutlook(market.Bank, new(market.CapitalRatio, Ratio, [.. times]), today.YearsUntil(maturity));
    }

    /// <summary>Every three months from the last report. One that is due or overdue is expected tomorrow.</summary>
    internal static IEnumerable<DateOnly> ReportDates(DateOnly lastReport, DateOnly today) =>
        Enumerable.InfiniteSequence(3, 3)
            .Select(lastReport.AddMonths)
            .Select(date => date > today ? date : today.AddDays(1))
            .Distinct();
}

/// <summary>Hit the moment that the assets fall to the level which corresponds to the ratio, reported or not.</summary>
public sealed record AssetTrigger(double Ratio) : CapitalTrigger(Ratio)
{
    internal override ConversionOutlook Outlook(CoCoMarket market, DateOnly maturity) => AssetOutlook.NotYetTriggered(
        market.Bank, market.CapitalRatio.TriggerDistance(Ratio), market.Rates.Today.YearsUntil(maturity));
}
