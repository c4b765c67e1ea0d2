using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Cds;

/// <summary>
/// The ISDA CDS Standard Model. Hazard and forward rates are constant between pillars, so both legs integrate exactly.
/// </summary>
public static class IsdaCdsPricer
{
    private const double HalfDay = 0.5 / 365;
    private const double PremiumPerYear = 365.0 / 360;

    public static CdsValue Value(CreditDefaultSwap cds, CreditCurve credit, DiscountCurve rates) =>
        Legs(cds.Schedule, credit, rates).Value(cds, rates);

    public static CdsLegs Legs(CdsSchedule schedule, CreditCurve credit, DiscountCurve rates)
    {
        Require.That(credit.Today == rates.Today, "the credit curve and the discount curve are of different days");
        var (today, hazards, forwards) = (rates.Today, credit.Hazards, rates.Forwards);
        var standardAccrual = schedule.Conventions.AccrualOnDefault == AccrualOnDefault.Isda;
        var (hazardPiece, forwardPiece) = (0, 0);
        var (time, riskyFactor, defaults, annuity) = (0.0, 1.0, 0.0, 0.0);

        // Time 0 is the end of today, so a period is at risk from the eve of its start to the eve of its end.
        foreach (var period in schedule.Remaining(today))
        {
            var accruingSince = (today.DaysUntil(period.Start) - 1) / 365.0 - HalfDay;
            var periodEnd = (today.DaysUntil(period.End) - 1) / 365.0;
            while (time < periodEnd)
            {
                var next = Math.Min(periodEnd, Math.Min(hazards.End(hazardPiece), forwards.End(forwardPiece)));
                var (span, hazard) = (next - time, hazards.Rate(hazardPiece));
                var decay = Decay.Over((hazard + forwards.Rate(forwardPiece)) * span);
                var exposure = riskyFactor * hazard * span;
                defaults += exposure * decay.Mean;
                var accrued = standardAccrual ? time - accruingSince : 0;
                annuity += exposure * PremiumPerYear * (accrued * decay.Mean + span * decay.Moment);
                riskyFactor *= decay.End;
                time = next;
                hazardPiece += time == hazards.End(hazardPiece) ? 1 : 0;
                forwardPiece += time == forwards.End(forwardPiece) ? 1 : 0;
            }

            var untilPaid = forwards.Integral(today.YearsUntil(period.Payment)) - forwards.Integral(periodEnd);
            annuity += period.YearFraction * riskyFactor * Math.Exp(-untilPaid);
        }

        return new((1 - credit.Recovery) * defaults, annuity);
    }

    /// <summary>For u in [0, 1]: the end value of exp(-x u), its mean, and the mean of u exp(-x u).</summary>
    private readonly record struct Decay(double End, double Mean, double Moment)
    {
        public static Decay Over(double x)
        {
            // (exp(-x) - 1 + x) / x^2. Its series avoids the cancellation near 0, where negative rates can offset the hazard.
            var curvature = Math.Abs(x) < 0.125
                ? 1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24 - x * (1.0 / 120 - x * (1.0 / 720 - x * (1.0 / 5040
                    - x * (1.0 / 40320 - x * (1.0 / 362880 - x * (1.0 / 3628800))))))))
                : (Math.Exp(-x) - 1 + x) / (x * x);
            var mean = 1 - x * curvature;
            return new(x < 1 ? 1 - x * mean : Math.Exp(-x), mean, mean - curvature);
        }
    }
}
