namespace RiskPipeline.Quant.Options;

/// <summary>A level that brings an option to life, or ends it, when the price reaches it.</summary>
public sealed record OptionBarrier(double Level, bool IsUp, bool KnocksIn)
{
    public double Level { get; } = Require.Positive(Level, "the barrier");

    public bool IsTouchedAt(double price) => IsUp ? price >= Level : price <= Level;
}
