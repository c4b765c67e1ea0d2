namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>The levels of a short rate, at one time, between which a trade goes on.</summary>
/// <param name="StdDev">The short rate's standard deviation at that time, which is the unit of the levels.</param>
internal readonly record struct ContinuationRegion(double Time, double StdDev, double Low, double High)
{
    /// <summary>Values at the levels of a <see cref="RateLattice"/>, with another in place of those outside.</summary>
    public double[] Within(double[] values, double outside)
    {
        var region = this;
        return [.. RateLattice.Levels.Zip(values, (level, value) => double.Lerp(outside, value, region.FractionWithin(level)))];
    }

    // This is the part of a lattice node's interval that lies in the region.
    private double FractionWithin(double level) =>
        Math.Clamp(Math.Min(level - Low, High - level) / RateLattice.Spacing + 0.5, 0, 1);
}
