using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>Turns a leg's rules of amortisation into the notional of each period.</summary>
internal static class OreAmortisation
{
    // A repayment is due at a period that starts up to this many days early, since periods move to business days.
    private const int ToleranceDays = 4;

    public static List<double> Apply(OreNode leg, List<AccrualPeriod> periods, List<double> stated)
    {
        List<double> notionals = [.. stated];
        foreach (var rule in leg.Children("Amortizations/AmortizationData").Concat(leg.Children("AmortizationData")))
        {
            var type = rule.Required("Type");
            var value = rule.Required("Value").AsNumber();
            Func<double, double> repaid = type.Value switch
            {
                "FixedAmount" => _ => value,
                "RelativeToInitialNotional" => _ => value * stated[0],
                "RelativeToPreviousNotional" => previous => value * previous,
                _ => throw type.Error($"amortisation of the type {ReadContext.Excerpt(type.Value)} is not supported"),
            };
            var start = rule.Date("StartDate") ?? DateOnly.MinValue;
            var end = rule.Date("EndDate") ?? DateOnly.MaxValue;
            var frequency = rule.Child("Frequency")?.AsPeriod() ?? Tenor.OfDays(0);
            rule.Ignore("Underflow");
            DateOnly? lastRepayment = null;
            for (var index = 1; index < notionals.Count; index++)
            {
                var date = periods[index].Start;
                var isDue = date >= start && date < end
                    && (lastRepayment is not { } last || date > frequency.After(last).AddDays(-ToleranceDays));
                if (isDue)
                {
                    notionals[index] = notionals[index - 1] - repaid(notionals[index - 1]);
                    lastRepayment = date;
                }
                else if (lastRepayment is not null)
                {
                    notionals[index] = notionals[index - 1];
                }
            }
        }

        UntranslatableException.ThrowIf(notionals.Skip(1).Any(notional => notional <= 0), "its notional falls to 0 or below");
        return notionals;
    }
}
