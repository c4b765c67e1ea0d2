using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Swaps;

/// <summary>
/// A quoted cap starts now, has one notional, and has one volatility for all its periods. Any other is a sum of quoted caps: with
/// N[k] the notional of period k, it holds N[k] − N[k + 1] of the cap that ends with that period.
/// </summary>
internal static class CapStripping
{
    private const double MaxMultiple = 10;

    /// <summary>
    /// The one volatility at which some caplets are worth that sum, or null if the quotes make them worth less than at none.
    /// </summary>
    /// <param name="quoted">Gives the volatility of the quoted cap that has the given caplets.</param>
    public static RateVolatility? FlatVolatility(
        IReadOnlyList<Caplet> caplets, DiscountCurve rates, Func<IReadOnlyList<Caplet>, RateVolatility> quoted)
    {
        List<Caplet> all = [.. Before(caplets[0]).Reverse(), .. caplets];
        var units = all.ConvertAll(caplet => caplet with { Notional = 1 });
        var whole = quoted(units);
        if (all.TrueForAll(caplet => caplet.Notional == all[0].Notional))
        {
            return whole;
        }

        var value = 0.0;
        for (var last = 0; last < all.Count; last++)
        {
            if (all[last].Notional - (last + 1 < all.Count ? all[last + 1].Notional : 0) is not 0 and var held)
            {
                var cap = units[..(last + 1)];
                var volatility = quoted(cap);
                value += held * cap.Sum(caplet => caplet.Value(rates, volatility));
            }
        }

        RateVolatility Times(double multiple) => whole with { Value = multiple * whole.Value };
        double Excess(double multiple) => caplets.Sum(caplet => caplet.Value(rates, Times(multiple))) - value;
        return Math.Abs(Excess(1)) <= 1e-13 * caplets.Max(caplet => caplet.Notional)
            ? whole
            : Root.OfRising(Excess, guess: 1, step: 0.125, (0, MaxMultiple), accuracy: 1e-12) is { } root ? Times(root) : null;
    }

    // These are the periods that a quoted cap has before a later start, latest first. It leaves out the one that fixes now.
    private static IEnumerable<Caplet> Before(Caplet first)
    {
        var (fixing, start, end, _) = first.Growth;
        var length = end - start;
        for (var shift = length; first.Expiry - shift > length / 2; shift += length)
        {
            var growth = first.Growth with { Fixing = fixing - shift, Start = start - shift, End = end - shift };
            yield return first with { Growth = growth, Expiry = first.Expiry - shift, Notional = 0 };
        }
    }
}
