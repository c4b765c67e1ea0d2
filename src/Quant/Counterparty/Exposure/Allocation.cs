namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Makes the trades' parts of an adjustment add up to it.</summary>
internal static class Allocation
{
    /// <summary>
    /// The contributions, with what they leave unexplained shared by their size: fixed amounts of collateral belong to no
    /// trade, and nor does the correction for sampling noise. Where no trade contributes, all share alike.
    /// </summary>
    public static double[] Of(double total, IReadOnlyList<double> contributions)
    {
        if (total == 0)
        {
            return new double[contributions.Count];
        }

        var residual = total - contributions.Sum();
        var size = contributions.Sum(Math.Abs);
        double Fraction(double part) => size > 0 ? Math.Abs(part) / size : 1.0 / contributions.Count;
        return [.. contributions.Select(part => part + residual * Fraction(part))];
    }
}
