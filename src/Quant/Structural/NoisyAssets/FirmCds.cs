using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>Both legs of a CDS at each of some distances to default, as if that distance were known.</summary>
internal sealed record FirmCdsLegs(double[] Protection, double[] Annuity)
{
    /// <summary>Mean protection over mean annuity, which is not the mean of the spreads.</summary>
    public double Spread(Masses law) => law.Integrate(Protection) / law.Integrate(Annuity);

    /// <summary>The value to the buyer at each distance.</summary>
    public double[] Values(double spread)
    {
        var values = new double[Protection.Length];
        TensorPrimitives.MultiplyAdd<double>(Annuity, -spread, Protection, values);
        return values;
    }
}

/// <summary>
/// CDS on a firm. Premiums are due each quarter from today, in arrears; protection and the accrued premium are paid at default.
/// </summary>
internal sealed class FirmCds(Firm firm, double lossGivenDefault)
{
    public const double PremiumPeriod = 0.25;

    private readonly double _loss = Require.Fraction(
        Require.Positive(lossGivenDefault, "the loss given default"), "the loss given default");

    public double Spread(double years, Masses law) => Legs([years], law.Distances)[0].Spread(law);

    /// <summary>The legs to each of some rising maturities, which share their whole quarters.</summary>
    public List<FirmCdsLegs> Legs(IEnumerable<double> maturities, double[] distances)
    {
        List<FirmCdsLegs> legs = [];
        var (time, soFar) = (0.0, new Progress[distances.Length]);
        foreach (var maturity in maturities)
        {
            for (Require.Positive(maturity, "a CDS maturity"); time + PremiumPeriod < maturity; time += PremiumPeriod)
            {
                Advance(soFar, time, time + PremiumPeriod, distances);
            }

            Progress[] atMaturity = [.. soFar];
            Advance(atMaturity, time, maturity, distances);
            legs.Add(new(Array.ConvertAll(atMaturity, at => _loss * at.Default), Array.ConvertAll(atMaturity, at => at.Annuity)));
        }

        return legs;
    }

    private void Advance(Progress[] progress, double start, double end, double[] distances)
    {
        var (passage, premium) = (firm.Motion.By(end, firm.Rate), (end - start) * Math.Exp(-firm.Rate * end));
        for (var i = 0; i < distances.Length; i++)
        {
            var (survival, atDefault, timeWeighted) = passage.At(distances[i]);
            var accrued = timeWeighted - progress[i].TimeWeighted - start * (atDefault - progress[i].Default);
            progress[i] = new(atDefault, timeWeighted, progress[i].Annuity + premium * survival + accrued);
        }
    }

    private readonly record struct Progress(double Default, double TimeWeighted, double Annuity);
}
