namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>A position whose loss follows from what a pool of the obligors loses in all, such as tranches on that pool.</summary>
/// <param name="MemberLosses">By obligor, what its default costs the pool: 0 if it is not a member.</param>
/// <param name="Loss">The position's loss for each loss of the pool.</param>
public sealed record PoolPosition(IReadOnlyList<double> MemberLosses, Func<double, double> Loss)
{
    /// <summary>
    /// Takes over what the obligors' own exposures have in common with the pool, so that an index hedge offsets it default by
    /// default. That is their median ratio to the members' losses, which a few large single names do not move.
    /// </summary>
    internal (PoolPosition Hedged, Obligor[] Remainder) Absorb(IReadOnlyList<Obligor> obligors)
    {
        Require.That(obligors.All(each => each.Recovery.Outcomes.Count == 1), "beside a pool, recoveries must be fixed");
        Require.That(
            MemberLosses.Count == obligors.Count && MemberLosses.Sum(loss => Require.NotNegative(loss, "a member's loss")) > 0,
            "a pool needs a loss for each obligor, and one above 0");
        var losses = obligors.Zip(MemberLosses, (each, inPool) => (Obligor: each, Own: each.Losses.Single(), InPool: inPool)).ToList();
        double[] ratios = [.. losses.Where(each => each.InPool > 0).Select(each => each.Own / each.InPool).Order()];
        var hedge = Math.Clamp(0, ratios[(ratios.Length - 1) / 2], ratios[ratios.Length / 2]);
        return (
            this with { Loss = pool => Loss(pool) + hedge * pool },
            [.. losses.Select(each => each.Obligor.Losing(each.Own - hedge * each.InPool))]);
    }
}
