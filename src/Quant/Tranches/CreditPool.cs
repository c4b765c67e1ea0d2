using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using static System.FormattableString;

namespace RiskPipeline.Quant.Tranches;

/// <param name="Weight">The name's part of the pool's original notional.</param>
public sealed record PoolMember(string Name, double Weight, CreditCurve Credit)
{
    public double LossGivenDefault => Weight * (1 - Credit.Recovery);
}

/// <param name="Weight">The name's part of the pool's original notional.</param>
/// <param name="Recovery">From 0 to 1: the auction's, or the expected one until then.</param>
public sealed record DefaultedMember(string Name, double Weight, double Recovery);

/// <summary>The names of an index or a bespoke pool. Original weights, defaulted names included, sum to 1.</summary>
public sealed class CreditPool
{
    private readonly (double Fixed, double Stochastic) _largestLosses;

    public CreditPool(IEnumerable<PoolMember> live, IEnumerable<DefaultedMember>? defaulted = null)
    {
        Live = [.. live];
        Defaulted = [.. defaulted ?? []];
        (string Name, double Weight)[] all =
            [.. Live.Select(member => (member.Name, member.Weight)), .. Defaulted.Select(member => (member.Name, member.Weight))];
        Require.That(all.Length > 0, "a pool needs at least one name");
        var repeated = all.CountBy(member => member.Name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(name => name.Value > 1);
        Require.That(repeated.Key is null, $"{repeated.Key} is in the pool twice");
        var total = all.Sum(member => Require.Positive(member.Weight, $"the weight of {member.Name}"));
        Require.That(
            Math.Abs(total - 1) <= Tranche.StrikeTolerance,
            Invariant($"the pool's weights sum to {total:0.########%}, not 100%"));
        Settled = SettledDefaults.Of(Defaulted);
        _largestLosses = (Live.Sum(member => member.LossGivenDefault), Live.Sum(member => member.Weight));
    }

    public IReadOnlyList<PoolMember> Live { get; }

    public IReadOnlyList<DefaultedMember> Defaulted { get; }

    /// <summary>
    /// Whether recoveries depend on how deep a default is (Krekel 2008, with two outcomes): the worst recover nothing and the
    /// rest everything, in the proportion that keeps the name's mean recovery. No CDS changes in value.
    /// </summary>
    public bool HasStochasticRecovery { get; private init; }

    /// <summary>The most that can be lost, as a part of the original notional.</summary>
    public double LargestLoss => Settled.Loss + (HasStochasticRecovery ? _largestLosses.Stochastic : _largestLosses.Fixed);

    internal SettledDefaults Settled { get; }

    /// <summary>The legs of an index CDS, per unit of original notional.</summary>
    public CdsLegs IndexLegs(CdsSchedule schedule, DiscountCurve rates) =>
        Live.Aggregate(
            default(CdsLegs), (legs, member) => legs + member.Weight * IsdaCdsPricer.Legs(schedule, member.Credit, rates));

    /// <summary>The pool after a live member defaults at the recovery of its curve.</summary>
    public CreditPool AfterDefaultOf(string name)
    {
        var member = Live.FirstOrDefault(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new OutOfDomainException($"{name} is not a live member of the pool");
        var defaulter = new DefaultedMember(member.Name, member.Weight, member.Credit.Recovery);
        return With(Live.Where(other => other != member), [.. Defaulted, defaulter]);
    }

    public CreditPool WithStochasticRecovery() => new(Live, Defaulted) { HasStochasticRecovery = true };

    /// <summary>What the live members are expected to lose by a time, as a part of the original notional.</summary>
    internal double ExpectedLoss(double time) => Live.Sum(each => each.LossGivenDefault * each.Credit.DefaultProbability(time));

    internal double[] DefaultProbabilities(double time) => [.. Live.Select(member => member.Credit.DefaultProbability(time))];

    internal CreditPool With(IEnumerable<PoolMember> live, IEnumerable<DefaultedMember> defaulted) =>
        new(live, defaulted) { HasStochasticRecovery = HasStochasticRecovery };

    internal PoolLoss Losses() => HasStochasticRecovery
        ? new([.. Live.Select(member => (member.Weight, new Severity(0, 1 - member.Credit.Recovery)))])
        : new(Live.Select(member => member.LossGivenDefault));

    internal PoolLoss Recoveries() => HasStochasticRecovery
        ? new([.. Live.Select(member => (member.Weight, new Severity(1 - member.Credit.Recovery, 1)))])
        : new(Live.Select(member => member.Weight * member.Credit.Recovery));

    internal void RequireCurvesOf(DateOnly today) => Require.That(
        Live.All(member => member.Credit.Today == today), "the credit curves and the discount curve are of different days");
}
