using MathNet.Numerics.Statistics;

namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>
/// A position whose loss is a function of the total loss of a pool of the obligors, such as tranches on that pool.
/// </summary>
/// <param name="MemberLosses">What each obligor's default costs the pool, which is 0 for one that is not a member.</param>
/// <param name="Loss">The position's loss as a function of the pool's.</param>
internal sealed record PoolPosition(IReadOnlyList<double> MemberLosses, Func<double, double> Loss)
{
    /// <summary>
    /// The largest exposure to one member that is left after the index hedge, and so is tied to the pool only through the factor.
    /// </summary>
    public double LargestSeparateExposure(IReadOnlyList<Obligor> obligors) => AbsorbIndexHedge(obligors).Remainder
        .Where((_, index) => MemberLosses[index] > 0).Max(member => Math.Abs(member.Losses.Single()));

    /// <summary>
    /// Moves into this position the part of the obligors' own exposures that is proportional to the pool, so that an index hedge
    /// offsets it default by default. The hedge ratio is the median of own loss over pool loss.
    /// </summary>
    internal (PoolPosition Hedged, Obligor[] Remainder) AbsorbIndexHedge(IReadOnlyList<Obligor> obligors)
    {
        Require.That(obligors.All(obligor => obligor.Recovery.Outcomes.Count == 1), "beside a pool, recoveries must be fixed");
        Require.That(
            MemberLosses.Count == obligors.Count && MemberLosses.Sum(loss => Require.NotNegative(loss, "a member's loss")) > 0,
            "a pool needs a loss for each obligor, and one above 0");
        var names = obligors
            .Zip(MemberLosses, (obligor, poolLoss) => (Obligor: obligor, OwnLoss: obligor.Losses.Single(), PoolLoss: poolLoss))
            .ToList();
        var members = names.FindAll(name => name.PoolLoss > 0);
        double ResidualVariance(double ratio) =>
            members.Sum(name => name.Obligor.DefaultProbability.Mean * Math.Pow(name.OwnLoss - ratio * name.PoolLoss, 2));

        // Among unrelated exposures the median hedges nothing and would only add noise, so it must halve the variance to count.
        var median = members.Select(name => name.OwnLoss / name.PoolLoss).Median();
        var hedgeRatio = ResidualVariance(median) < ResidualVariance(0) / 2 ? median : 0;
        return (
            this with { Loss = poolLoss => Loss(poolLoss) + hedgeRatio * poolLoss },
            [.. names.Select(name => name.Obligor.WithFixedLoss(name.OwnLoss - hedgeRatio * name.PoolLoss))]);
    }
}
