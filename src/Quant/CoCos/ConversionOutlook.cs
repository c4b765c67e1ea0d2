using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// When and where a trigger will be hit, up to a horizon: all that a CoCo's price needs to know of it. Times are in years.
/// </summary>
public abstract class ConversionOutlook
{
    private protected ConversionOutlook(NoisyFirm bank, double horizon) =>
        (Bank, Horizon) = (bank, Require.Positive(horizon, "the time to maturity"));

    public NoisyFirm Bank { get; }

    public double Horizon { get; }

    /// <summary>The probability of conversion by the horizon and before default.</summary>
    public abstract double ConversionProbability { get; }

    /// <summary>The probability of default by the horizon and before conversion.</summary>
    public double DefaultFirstProbability => 1 - ConversionProbability - Unconverted(Horizon);

    /// <summary>The probability of neither conversion nor default by a time. A report at that very time comes first.</summary>
    public abstract double Unconverted(double time);

    /// <summary>The probability of no default by a time, converted or not.</summary>
    internal virtual double Survival(double time) => Bank.Survival(time);

    /// <summary>The value of 1 paid at conversion, at the model's rate, by when it is paid.</summary>
    internal abstract IEnumerable<(double Time, double Value)> PaymentAtConversion();

    /// <summary>The same for 1 paid at a default that comes before conversion.</summary>
    internal virtual IEnumerable<(double Time, double Value)> PaymentAtEarlierDefault() => [];

    /// <summary>
    /// The value of the bank's whole equity delivered at conversion. The share price then is the conditional mean of equity
    /// under full information, so that may stand in for it, and the market's signal drops out.
    /// </summary>
    internal abstract double EquityAtConversion();
}

/// <summary>A trigger that has been hit already.</summary>
internal sealed class BreachedOutlook(NoisyFirm bank, double horizon) : ConversionOutlook(bank, horizon)
{
    public override double ConversionProbability => 1;

    public override double Unconverted(double time) => 0;

    internal override IEnumerable<(double Time, double Value)> PaymentAtConversion() => [(0, 1)];

    internal override double EquityAtConversion() => Bank.Equity;
}
