namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>
/// CDS on a firm to several rising maturities. Premiums are due each quarter from today, in arrears; protection and the
/// accrued premium are paid at default.
/// </summary>
internal sealed class FirmCds(Firm firm, double lossGivenDefault, IReadOnlyList<double> maturities)
{
    public const double PremiumPeriod = 0.25;

    private readonly double _loss = Require.Fraction(
        Require.Positive(lossGivenDefault, "the loss given default"), "the loss given default");

    private readonly double[] _maturities = [.. maturities.Select(years => Require.Positive(years, "a CDS maturity"))];

    /// <summary>Both legs of each contract, if the distance to default were known.</summary>
    public (double Protection, double Annuity)[] Legs(double distance)
    {
        var legs = new (double, double)[_maturities.Length];
        var soFar = default(Progress);
        for (var k = 0; k < legs.Length; k++)
        {
            while (soFar.Time + PremiumPeriod < _maturities[k])
            {
                soFar = Advance(soFar, soFar.Time + PremiumPeriod, distance);
            }

            var atMaturity = Advance(soFar, _maturities[k], distance);
            legs[k] = (_loss * atMaturity.Default, atMaturity.Annuity);
        }

        return legs;
    }

    /// <summary>Mean protection over mean annuity, which is not the mean of the spreads.</summary>
    public double[] Spreads(Masses law)
    {
        var legs = Array.ConvertAll(law.Distances, Legs);
        double Mean(Func<int, double> atNode) => law.Probabilities.Select((probability, i) => probability * atNode(i)).Sum();
        return [.. _maturities.Select((_, k) => Mean(i => legs[i][k].Protection) / Mean(i => legs[i][k].Annuity))];
    }

    private Progress Advance(Progress from, double time, double distance)
    {
        var (atDefault, timeWeighted) = firm.Motion.PaymentAtPassage(distance, time, firm.Rate);
        var premium = (time - from.Time) * Math.Exp(-firm.Rate * time) * firm.Motion.Survival(distance, time);
        var accrued = timeWeighted - from.TimeWeighted - from.Time * (atDefault - from.Default);
        return new(time, atDefault, timeWeighted, from.Annuity + premium + accrued);
    }

    private readonly record struct Progress(double Time, double Default, double TimeWeighted, double Annuity);
}
