using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using static System.FormattableString;

namespace RiskPipeline.Quant.Tranches;

/// <param name="Weight">The name's part of the pool's original notional.</param>
public sealed record PoolMember(string Name, double Weight, CreditCurve Credit)
{
    internal double LossGivenDefault => Weight * (1 - Credit.Recovery);
}

/// <param name="Weight">The name's part of the pool's original notional.</param>
/// <param name="Recovery">From 0 to 1: the auction's, or the expected one until then.</param>
public sealed record DefaultedMember(string Name, double Weight, double Recovery);

/// <summary>The names of an index or a bespoke pool. Original weights, defaulted names included, sum to 1.</summary>
public sealed class CreditPool
{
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
        LargestLoss = Settled.Loss + Live.Sum(member => member.LossGivenDefault);
    }

    public IReadOnlyList<PoolMember> Live { get; }

    public IReadOnlyList<DefaultedMember> Defaulted { get; }

    /// <summary>The part of the original notional that is lost once every name has defaulted.</summary>
    public double LargestLoss { get; }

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
        return new(Live.Where(other => other != member), [.. Defaulted, new(member.Name, member.Weight, member.Credit.Recovery)]);
    }

    internal void RequireCurvesOf(DateOnly today) => Require.That(
        Live.All(member => member.Credit.Today == today), "the credit curves and the discount curve are of different days");
}
