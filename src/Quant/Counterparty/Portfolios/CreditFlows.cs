using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Counterparty.Portfolios;

/// <summary>A sum that we receive at a time if the name is then alive.</summary>
internal readonly record struct Payment(double Time, double Amount);

/// <summary>What we receive between two times: a rate while the name lives, and a sum if it defaults.</summary>
/// <param name="Protection">The notional on which a default pays the loss given default.</param>
/// <param name="Accrued">What else a default at the start pays.</param>
/// <param name="AccrualRate">The yearly growth of that amount.</param>
/// <param name="Running">What is paid continuously, at a yearly rate.</param>
internal readonly record struct Cover(
    double From, double To, double Protection, double Accrued = 0, double AccrualRate = 0, double Running = 0)
{
    public double AccruedAt(double time) => Accrued + AccrualRate * (time - From);
}

/// <summary>The flows of a CDS that depend on its name's survival. Times are in years, and no quote changes them.</summary>
internal sealed class CreditFlows(Cover[] covers, Payment[] payments)
{
    public Cover[] Covers => covers;

    public Payment[] Payments => payments;

    /// <summary>The time of the last flow, or 0 if there is none.</summary>
    public double End { get; } = covers.Length == 0 ? 0 : covers.Max(cover => cover.To);

    /// <summary>The times at which the value jumps or ends.</summary>
    public IEnumerable<double> Breaks => payments.Length > 0 ? payments.Select(payment => payment.Time) : [End];

    /// <summary>A contract whose premium is paid continuously.</summary>
    public static CreditFlows Continuous(double maturity, double notional, double premium) =>
        new([new(0, Require.Positive(maturity, "a maturity"), notional, Running: -premium)], []);

    /// <summary>
    /// The periods of a dated contract that are still at risk. As in the ISDA model, each is at risk from the day before its
    /// start to the day before its end.
    /// </summary>
    public static CreditFlows Of(CreditDefaultSwap cds, DateOnly today)
    {
        const double DaysPerYear = 365, PremiumDaysPerYear = 360;
        Require.That(
            cds.Schedule.Conventions.AccrualOnDefault == AccrualOnDefault.Isda,
            "a netting set knows only the ISDA standard accrual on default");
        var premium = Require.Finite(cds.Notional, "a notional") * Require.Finite(cds.Coupon, "a coupon");
        var accrualRate = -premium * DaysPerYear / PremiumDaysPerYear;
        var periods = cds.Schedule.Remaining(today);
        var covers = new List<Cover>(2 * periods.Length);
        var payments = new List<Payment>(periods.Length);
        var start = 0.0;
        foreach (var period in periods)
        {
            var end = today.YearsUntil(period.End.AddDays(-1));
            var coupon = new Payment(today.YearsUntil(period.Payment), -premium * period.YearFraction);
            var accruingSince = (today.DaysUntil(period.Start) - RiskPeriod.AccrualLeadDays) / DaysPerYear;
            covers.Add(new(start, end, cds.Notional, accrualRate * (start - accruingSince), accrualRate));

            // From the end of its risk to its payment, a coupon is owed whatever becomes of the name.
            covers.Add(new(end, coupon.Time, Protection: 0, Accrued: coupon.Amount));
            payments.Add(coupon);
            start = end;
        }

        return new([.. covers], [.. payments]);
    }
}
