namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>The parameters of a firm that its quotes cannot fix. The defaults suit a bank.</summary>
internal sealed record FirmSettings
{
    public double LossGivenDefault { get; init; } = 0.6;

    /// <summary>
    /// The dividends of a year as a fraction of the assets, which is the dividend yield times market cap over assets.
    /// </summary>
    public double Payout { get; init; } = 0.00065;

    /// <summary>
    /// The strength c of the market's signal about the assets. The filter's standard deviation settles at √(volatility / c).
    /// </summary>
    public double SignalStrength { get; init; } = 300;

    /// <summary>The filter's mean distance to default moves with the share price to this power.</summary>
    public double ShareElasticity { get; init; } = 0.3;

    /// <summary>The limit on the tilt to the CDS quotes, roughly in standard deviations of the distribution.</summary>
    public double MaxTilt { get; init; } = 1;
}
