namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// Means over the paths up to a date, each computed only if it is asked for. A path that does not convert counts as 0 in the
/// means at conversion.
/// </summary>
/// <param name="Converted">The probability of conversion before default.</param>
/// <param name="Unconverted">The probability of neither conversion nor default.</param>
/// <param name="Shares">The share price at conversion, as a fraction of today's.</param>
/// <param name="Assets">Assets over debt at conversion.</param>
internal sealed record ConversionMeans(Func<double> Converted, Func<double> Unconverted, Func<double> Shares, Func<double> Assets)
{
    /// <summary>The means of a bond that has converted or has ended.</summary>
    public static ConversionMeans Certain(bool isConverted) =>
        new(() => isConverted ? 1 : 0, () => isConverted ? 0 : 1, () => isConverted ? 1 : 0, () => double.NaN);
}

/// <summary>A CoCo's value per unit of notional, and the statistics of its conversion (Rösler 2015, section 5.6.2).</summary>
internal sealed class CoCoValue(ConversionMeans means)
{
    private double? _conversionProbability;

    public required double DirtyPrice { get; init; }

    public required double Accrued { get; init; }

    /// <summary>The call date or the maturity to which the probabilities and means run.</summary>
    public required DateOnly End { get; init; }

    /// <summary>Whether the trigger is hit already, so that the bond is valued as converting now.</summary>
    public bool IsBreached { get; init; }

    /// <summary>The standard error of the price, or null if it is not simulated.</summary>
    public double? StdError { get; init; }

    /// <summary>
    /// Computes the probability that the bond is whole at its next call and is not called. It is null if the pricer has no such
    /// choice.
    /// </summary>
    public Func<double>? ExtensionProbability { get; init; }

    public double CleanPrice => DirtyPrice - Accrued;

    /// <summary>The probability of conversion before default.</summary>
    public double ConversionProbability => _conversionProbability ??= Math.Clamp(means.Converted(), 0, 1);

    /// <summary>
    /// The probability of default before conversion. It is floored, since rounding could leave the remainder below 0.
    /// </summary>
    public double DefaultFirstProbability => Math.Max(1 - ConversionProbability - means.Unconverted(), 0);

    /// <summary>The mean share price at conversion, as a fraction of today's.</summary>
    public double SharesAtConversion => means.Shares() / ConversionProbability;

    /// <summary>The mean of assets over debt at conversion.</summary>
    public double AssetsAtConversion => means.Assets() / ConversionProbability;

    /// <summary>The value of a bond that converts now, and of which nothing remains.</summary>
    public static CoCoValue Converting(double proceeds, DateOnly today) =>
        new(ConversionMeans.Certain(isConverted: true)) { DirtyPrice = proceeds, Accrued = 0, End = today, IsBreached = true };

    /// <summary>The value of a bond that has nothing left to pay.</summary>
    public static CoCoValue Redeemed(DateOnly maturity) =>
        new(ConversionMeans.Certain(isConverted: false)) { DirtyPrice = 0, Accrued = 0, End = maturity };
}
