using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Copulas;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Tranches;

/// <summary>A tranche's worth per unit of its original notional, and any reason to doubt it.</summary>
/// <param name="ExpectedLoss">At maturity, undiscounted, with the losses from names that have already defaulted.</param>
/// <param name="Extrapolation">Set if a correlation was needed beyond the quoted strikes or maturities.</param>
/// <param name="Arbitrage">Set if the two strikes' correlations imply an expected loss that no model could have.</param>
public sealed record TrancheValue(CdsLegs Legs, double ExpectedLoss, string? Extrapolation, string? Arbitrage);

/// <summary>What the holder of a position gains if one member defaults now.</summary>
public sealed record MemberJump(string Name, double Change);

/// <summary>What the holder of a position gains if one member alone takes another curve, and if it defaults now.</summary>
public sealed record MemberRisk(string Name, double Move, double Jump);

/// <summary>
/// Traded tranches of one pool, under Gaussian base correlation or under one copula for all strikes. Tranches that share a
/// strike share its work, and no value depends on what else was priced. Safe to share between threads.
/// </summary>
public sealed class TranchePricer(CreditPool pool, BaseCorrelations correlations, DiscountCurve rates)
{
    private readonly TrancheModel _model = new(pool);
    private readonly OneFactorCopula? _copula;

    public TranchePricer(CreditPool pool, OneFactorCopula copula, DiscountCurve rates)
        : this(pool, new BaseCorrelations([], []), rates) => _copula = copula;

    /// <exception cref="CalibrationException">A correlation that the tranche needs could not be fitted.</exception>
    public TrancheValue Value(Tranche tranche, CdsSchedule schedule)
    {
        var (copulas, extrapolation) = Copulas(tranche, schedule.Maturity);
        var dates = TrancheSchedule.Standard(schedule, rates);
        var path = _model.ExpectedPath(tranche, copulas, dates);
        var expectedLoss = tranche.After(pool.Settled).Loss + path[^1].Loss;

        // One copula is a model of the whole pool, so only base correlation can contradict itself.
        var arbitrage = _copula is not null ? null : SkewArbitrage.OverTime(tranche, path, dates)
            ?? SkewArbitrage.AcrossStrikes(tranche, Strikes(schedule.Maturity), each => LossRate(each, schedule, dates));
        return new(dates.Legs(path), expectedLoss, extrapolation, arbitrage);
    }

    /// <summary>
    /// For each live member, worst first, the position's loss payment plus the change in its clean value if that member
    /// defaults now at the recovery of its curve. The correlations and the other curves stay as they are.
    /// </summary>
    public IReadOnlyList<MemberJump> JumpsToDefault(Tranche tranche, CreditDefaultSwap position) =>
        [.. MemberRisks(tranche, position, moved: null).Select(risk => new MemberJump(risk.Name, risk.Jump))];

    /// <summary>As <see cref="JumpsToDefault"/>, and from the same pass the exact effect of moving each member's curve.</summary>
    /// <param name="moved">The same members on other curves, such as one basis point wider. With none, no curve moves.</param>
    public IReadOnlyList<MemberRisk> MemberRisks(Tranche tranche, CreditDefaultSwap position, CreditPool? moved)
    {
        Require.That(
            moved?.Live.Select(member => member.Name).SequenceEqual(pool.Live.Select(member => member.Name)) != false,
            "the moved pool must have the same live members, in the same order");
        var dates = TrancheSchedule.Standard(position.Schedule, rates);
        var covered = position.Schedule.Maturity > rates.Today ? position.Notional : 0;
        double Change(TrancheState[] path) => covered * path[0].Loss + dates.Legs(path).Value(position, rates).CleanPv;
        var effects = _model.MemberEffects(tranche, Copulas(tranche, position.Schedule.Maturity).Copulas, dates, moved);
        return
        [
            .. pool.Live.Zip(effects, (member, effect) => new MemberRisk(member.Name, Change(effect.Move), Change(effect.Jump)))
                .OrderBy(risk => risk.Jump).ThenBy(risk => risk.Name, StringComparer.Ordinal),
        ];
    }

    private (StrikeCopulas Copulas, string? Extrapolation) Copulas(Tranche tranche, DateOnly maturity)
    {
        if (_copula is not null)
        {
            return (StrikeCopulas.Both(_copula), null);
        }

        (double Correlation, bool Extrapolated) At(double strike) =>
            maturity > rates.Today && DependsOnCorrelation(strike) ? correlations.At(maturity, strike) : (0, false);

        var (lower, upper) = (At(tranche.Attachment), At(tranche.Detachment));
        var extrapolation = lower.Extrapolated || upper.Extrapolated
            ? $"the {tranche} tranche to {maturity.ToIso()} lies beyond the quotes, so it takes the nearest correlation"
            : null;
        return (StrikeCopulas.Gaussian(lower.Correlation, upper.Correlation), extrapolation);
    }

    // Losses can cross a strike below the largest loss, and recoveries one above it, unless either has done so already.
    private bool DependsOnCorrelation(double strike) =>
        pool.Settled.LeftBelow(strike) is var left and > 0
        && left < pool.Settled.Outstanding
        && Math.Abs(strike - pool.LargestLoss) > Tranche.StrikeTolerance;

    // Those of the nearest quoted maturity, and both ends of the possible losses.
    private double[] Strikes(DateOnly maturity)
    {
        var nearest = correlations.Pillars.MinBy(pillar => Math.Abs(pillar.Maturity.DayNumber - maturity.DayNumber))?.Maturity;
        var quoted = correlations.Pillars.Where(pillar => pillar.Maturity == nearest).Select(pillar => pillar.Detachment);
        return [0, .. quoted, Math.Min(pool.LargestLoss, 1)];
    }

    // The part of what is left of a tranche that it is expected to lose. Null if it is wiped out or has no correlation.
    private double? LossRate(Tranche tranche, CdsSchedule schedule, TrancheSchedule dates)
    {
        try
        {
            var (copulas, end) = (Copulas(tranche, schedule.Maturity).Copulas, dates.Times[^1]);
            var loss = _model.BaseLoss(tranche.Detachment, copulas.Detachment, end)
                - _model.BaseLoss(tranche.Attachment, copulas.Attachment, end);
            return tranche.After(pool.Settled).Outstanding is var left and > 0 ? loss / (left * tranche.Width) : null;
        }
        catch (CalibrationException)
        {
            return null;
        }
    }
}
