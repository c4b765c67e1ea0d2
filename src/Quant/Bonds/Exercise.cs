using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Bonds;

/// <summary>A bond's values on a grid, just before it may be redeemed at a price.</summary>
internal static class Exercise
{
    public static Dense Call(Dense held, double price) => Redeemed(held, price, holderGains: -1);

    public static Dense Put(Dense held, double price) => Redeemed(held, price, holderGains: 1);

    private static Dense Redeemed(Dense held, double price, int holderGains)
    {
        Require.Positive(price, "an exercise price");
        return held.Plus(
            holderGains, Kink.Above(Dense.Of(held.Rows, held.Columns, (i, j) => holderGains * (price - held[i, j]))));
    }
}
