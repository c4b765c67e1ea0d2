namespace RiskPipeline.Shared.Market;

/// <summary>Tells the moves of a share price that may be splits.</summary>
public static class ShareSplit
{
    // This is a little below the ratio of a three-for-two split.
    private const double SmallestRatio = 1.4;

    public static bool IsAsLarge(double priceRatio) => Math.Max(priceRatio, 1 / priceRatio) >= SmallestRatio;
}
