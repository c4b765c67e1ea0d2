namespace RiskPipeline.Quant.Capital.SaCcr;

/// <summary>The add-on of each hedging set, and their sum.</summary>
internal sealed class AddOn(IReadOnlyList<(string HedgingSet, double Amount)> parts)
{
    public IReadOnlyList<(string HedgingSet, double Amount)> Parts => parts;

    public double Total { get; } = parts.Sum(part => part.Amount);
}

/// <summary>A netting set's exposure at default, with what it is made of.</summary>
/// <param name="Multiplier">The factor by which excess collateral or a negative value lowers the add-on.</param>
/// <param name="IsCapped">Whether the netting set is margined, but these are its lower unmargined figures.</param>
internal readonly record struct SaCcrExposure(double ReplacementCost, double Multiplier, AddOn AddOn, bool IsCapped = false)
{
    /// <summary>EAD = alpha * (RC + multiplier * AddOn).</summary>
    public double AtDefault => BasicCva.Alpha * (ReplacementCost + Multiplier * AddOn.Total);
}

/// <summary>
/// All that the standardised approach needs of a netting set on one date, other than its value and its collateral. One of these
/// serves every path of a simulation.
/// </summary>
/// <param name="Margined">The margin terms and the add-on under them, or null if the netting set is unmargined.</param>
/// <param name="EffectiveMaturity">The notional-weighted average maturity in years, and at least 1 (CRE32.49).</param>
internal sealed record SaCcrState(AddOn Unmargined, (SupervisoryMargin Terms, AddOn AddOn)? Margined, double EffectiveMaturity)
{
    public const double MultiplierFloor = 0.05;

    /// <summary>The exposure at default. A margined netting set's is capped at its unmargined one (CRE52.2).</summary>
    /// <param name="value">The value V of the trades to us.</param>
    /// <param name="collateral">
    /// The net collateral C that we hold: variation margin, independent amounts and the initial margin that we have received.
    /// </param>
    public SaCcrExposure Exposure(double value, double collateral)
    {
        var uncovered = value - collateral;
        var unmargined = new SaCcrExposure(Math.Max(uncovered, 0), Multiplier(uncovered, Unmargined), Unmargined);
        if (Margined is not var (terms, addOn))
        {
            return unmargined;
        }

        var replacementCost = Math.Max(unmargined.ReplacementCost, terms.UncalledExposure);
        var margined = new SaCcrExposure(replacementCost, Multiplier(uncovered, addOn), addOn);
        return margined.AtDefault <= unmargined.AtDefault ? margined : unmargined with { IsCapped = true };
    }

    /// <summary>min(1, floor + (1 - floor) exp((V - C) / (2 (1 - floor) AddOn))), as in CRE52.23.</summary>
    private static double Multiplier(double uncovered, AddOn addOn) => uncovered >= 0
        ? 1
        : MultiplierFloor + (1 - MultiplierFloor) * Math.Exp(uncovered / (2 * (1 - MultiplierFloor) * addOn.Total));
}
