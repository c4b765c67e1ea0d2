using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// The dirty prices, per unit of notional, of a bond's payments under each kind of conversion (Rösler 2015, section 5.2).
/// </summary>
/// <param name="flows">The coupons and the redemption, with their times in years.</param>
/// <param name="rates">The discount curve. If it is null, the model's flat rate is used.</param>
/// <param name="jumpSurvival">The probability of no sudden default by a time. If it is null, there is no such default.</param>
internal sealed class CoCoLegs(
    ConversionOutlook outlook,
    IReadOnlyList<(double Time, double Amount)> flows,
    DiscountCurve? rates = null,
    Func<double, double>? jumpSurvival = null)
{
    /// <summary>Sudden defaults are summed over this many equal time steps.</summary>
    private const int JumpSteps = 64;

    private readonly double _maturity = flows.Max(flow => flow.Time);

    /// <summary>The value of the payments that come before both conversion and default.</summary>
    public double UntilConversion =>
        flows.Sum(flow => flow.Amount * RiskyDiscountFactor(flow.Time) * outlook.Unconverted(flow.Time));

    /// <summary>The value of the same bond with no trigger and no recovery.</summary>
    public double Straight => flows.Sum(flow => flow.Amount * RiskyDiscountFactor(flow.Time) * outlook.Survival(flow.Time));

    /// <summary>The price if the notional falls to a fraction, which goes on paying until default or maturity.</summary>
    public double WrittenDownTo(double residual) =>
        Require.Fraction(residual, "the residual") * Straight + (1 - residual) * UntilConversion;

    /// <summary>The price if the bond ends at conversion with one payment.</summary>
    /// <param name="alsoAtDefault">Whether a default before conversion counts as one, as in Frey (2013).</param>
    public double PaidOffAt(double residual, bool alsoAtDefault = false)
    {
        Require.Fraction(residual, "the residual");
        var atConversion = OnCurve(AtConversion(_ => 1));
        var atDefault = alsoAtDefault ? OnCurve(outlook.AtEarlierDefault(_maturity)) + AtSuddenDefault() : 0;
        return UntilConversion + residual * (atConversion + atDefault);
    }

    /// <summary>The price if each unit of notional becomes a fixed fraction of the bank's shares.</summary>
    public double ConvertedInto(double equityFraction)
    {
        Require.Positive(equityFraction, "the fraction of the shares");
        return UntilConversion + equityFraction * OnCurve(AtConversion(outlook.EquityAt));
    }

    /// <summary>The price if each unit of notional becomes shares worth 1, but at most a fraction of all the shares.</summary>
    public double ConvertedAtParUpTo(double equityFraction) =>
        UntilConversion + OnCurve(AtConversion(x => Math.Min(equityFraction * outlook.EquityAt(x), 1)));

    private double FlatDiscountFactor(double time) => Math.Exp(-outlook.Bank.Firm.Rate * time);

    private double DiscountFactor(double time) => rates?.DiscountFactor(time) ?? FlatDiscountFactor(time);

    private double JumpSurvival(double time) => jumpSurvival?.Invoke(time) ?? 1;

    private double RiskyDiscountFactor(double time) => DiscountFactor(time) * JumpSurvival(time);

    private IEnumerable<(double Time, double Value)> AtConversion(Func<double, double> ofDistance) =>
        outlook.AtConversion(ofDistance, _maturity, outlook.Bank.Firm.Rate);

    /// <summary>The value of 1 paid at a sudden default before conversion.</summary>
    private double AtSuddenDefault() => Enumerable.Range(0, JumpSteps).Sum(step =>
    {
        var start = _maturity * step / JumpSteps;
        var end = _maturity * (step + 1) / JumpSteps;
        var middle = (start + end) / 2;
        return (JumpSurvival(start) - JumpSurvival(end)) * DiscountFactor(middle) * outlook.Unconverted(middle);
    });

    /// <summary>Sums values that were discounted at the flat rate, with the risky discount factors in its place.</summary>
    private double OnCurve(IEnumerable<(double Time, double Value)> atFlatRate) =>
        atFlatRate.Sum(payment => payment.Value * RiskyDiscountFactor(payment.Time) / FlatDiscountFactor(payment.Time));
}
