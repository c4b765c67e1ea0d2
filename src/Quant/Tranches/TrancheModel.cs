using System.Collections.Concurrent;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Copulas;

namespace RiskPipeline.Quant.Tranches;

/// <summary>The copula of the base tranche at each strike. Only under base correlation do the two differ.</summary>
public sealed record StrikeCopulas(OneFactorCopula Attachment, OneFactorCopula Detachment)
{
    public static StrikeCopulas Both(OneFactorCopula copula) => new(copula, copula);

    public static StrikeCopulas Gaussian(double attachmentCorrelation, double detachmentCorrelation) =>
        new(new GaussianCopula(attachmentCorrelation), new GaussianCopula(detachmentCorrelation));
}

/// <summary>
/// Tranches of one pool under given copulas, each as the difference of two base tranches and per unit of its original
/// notional. Base tranches are remembered by strike, copula and date. Safe to share between threads.
/// </summary>
public sealed class TrancheModel(CreditPool pool)
{
    private readonly PoolLoss _losses = new(pool.Live.Select(member => member.LossGivenDefault));
    private readonly PoolLoss _recoveries = new(pool.Live.Select(member => member.Weight * member.Credit.Recovery));
    private readonly ConcurrentDictionary<BaseTranche, TrancheState> _expected = new();
    private readonly ConcurrentDictionary<BaseTranche, TrancheState[]> _jumps = new();

    public CreditPool Pool => pool;

    /// <summary>Whether future recoveries reduce the notional from the top, as in traded contracts. Kolman's do not.</summary>
    public bool RecoveriesWriteDown { get; init; } = true;

    public CdsLegs Legs(Tranche tranche, StrikeCopulas copulas, TrancheSchedule schedule) =>
        schedule.Legs(ExpectedPath(tranche, copulas, schedule));

    /// <summary>For each live member, the derivative of the legs in a parallel shift of its hazard rates.</summary>
    public CdsLegs[] HazardDeltas(Tranche tranche, StrikeCopulas copulas, TrancheSchedule schedule) =>
        [.. PathsByMember(tranche, copulas, schedule, HazardDeltas).Select(schedule.Legs)];

    /// <summary>The expected further loss and outstanding notional at each of the schedule's times.</summary>
    internal TrancheState[] ExpectedPath(Tranche tranche, StrikeCopulas copulas, TrancheSchedule schedule) =>
    [
        .. AtBothStrikes(tranche, copulas, schedule, key => _expected.GetOrAdd(key, Expected))
            .Select(state => tranche.Between(state.Lower, state.Upper)),
    ];

    /// <summary>By live member, the change in the expected path if it defaults now. The first loss is due at once.</summary>
    internal IEnumerable<TrancheState[]> DefaultJumps(Tranche tranche, StrikeCopulas copulas, TrancheSchedule schedule) =>
        PathsByMember(tranche, copulas, schedule, key => _jumps.GetOrAdd(key, Jumps));

    private IEnumerable<TrancheState[]> PathsByMember(
        Tranche tranche, StrikeCopulas copulas, TrancheSchedule schedule, Func<BaseTranche, TrancheState[]> effects)
    {
        var byTime = AtBothStrikes(tranche, copulas, schedule, effects);
        return pool.Live.Select((_, name) =>
            Array.ConvertAll(byTime, each => tranche.Between(each.Lower[name], each.Upper[name])));
    }

    private (T Lower, T Upper)[] AtBothStrikes<T>(
        Tranche tranche, StrikeCopulas copulas, TrancheSchedule schedule, Func<BaseTranche, T> measure)
    {
        pool.RequireCurvesOf(schedule.Today);
        var (lower, upper) = (pool.Settled.LeftBelow(tranche.Attachment), pool.Settled.LeftBelow(tranche.Detachment));
        return Array.ConvertAll(
            schedule.Times,
            time => (measure(new(lower, copulas.Attachment, time)), measure(new(upper, copulas.Detachment, time))));
    }

    private TrancheState Expected(BaseTranche key)
    {
        var probabilities = DefaultProbabilities(key.Time);
        var loss = _losses.BaseLoss(key.Size, probabilities, key.Copula);
        var writtenDown = RecoveriesReach(key)
            ? _recoveries.BaseLoss(1, probabilities, key.Copula) - _recoveries.BaseLoss(Above(key), probabilities, key.Copula)
            : 0;
        return new(loss, key.Size - loss - writtenDown);
    }

    private TrancheState[] Jumps(BaseTranche key)
    {
        var probabilities = DefaultProbabilities(key.Time);
        return Effects(key, (amounts, strike) => amounts.Jumps(strike, probabilities, key.Copula));
    }

    private TrancheState[] HazardDeltas(BaseTranche key)
    {
        var probabilities = DefaultProbabilities(key.Time);
        return Effects(key, (amounts, strike) =>
            [.. amounts.Deltas(strike, probabilities, key.Copula).Zip(probabilities, (delta, q) => delta * key.Time * (1 - q))]);
    }

    private TrancheState[] Effects(BaseTranche key, Func<PoolLoss, double, double[]> onBaseLoss)
    {
        var losses = onBaseLoss(_losses, key.Size);
        var writtenDown = RecoveriesReach(key)
            ? onBaseLoss(_recoveries, 1).Zip(onBaseLoss(_recoveries, Above(key)), (all, absorbed) => all - absorbed)
            : new double[losses.Length];
        return [.. losses.Zip(writtenDown, (loss, recovered) => new TrancheState(loss, -loss - recovered))];
    }

    // Recoveries first use up the notional above a strike, so they can pass only one that losses cannot reach.
    private bool RecoveriesReach(BaseTranche key) => RecoveriesWriteDown && pool.Settled.Loss + key.Size > pool.LargestLoss;

    private double Above(BaseTranche key) => pool.Settled.Outstanding - key.Size;

    private double[] DefaultProbabilities(double time) => [.. pool.Live.Select(member => member.Credit.DefaultProbability(time))];

    /// <param name="Size">What is left of the base tranche today, as a fraction of the pool's original notional.</param>
    private readonly record struct BaseTranche(double Size, OneFactorCopula Copula, double Time);
}
