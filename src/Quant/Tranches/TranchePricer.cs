using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using static System.FormattableString;

namespace RiskPipeline.Quant.Tranches;

/// <summary>A tranche's worth per unit of its original notional, and any reason to doubt it.</summary>
/// <param name="ExpectedLoss">At maturity, undiscounted, with the losses from names that have already defaulted.</param>
/// <param name="Extrapolation">Set if a correlation was needed beyond the quoted strikes or maturities.</param>
/// <param name="Arbitrage">Set if the two strikes' correlations imply an expected loss that no model could have.</param>
public sealed record TrancheValue(CdsLegs Legs, double ExpectedLoss, string? Extrapolation, string? Arbitrage);

/// <summary>What the holder of a position gains if one member defaults now.</summary>
public sealed record MemberJump(string Name, double Change);

/// <summary>
/// Traded tranches of one pool under Gaussian base correlation. Tranches that share a strike share its work, and no value
/// depends on what else was priced. Safe to share between threads.
/// </summary>
public sealed class TranchePricer(CreditPool pool, BaseCorrelations correlations, DiscountCurve rates)
{
    // Of the tranche's notional: well above the error of the integration, and too small to matter.
    private const double ArbitrageTolerance = 1e-6;

    private readonly TrancheModel _model = new(pool);

    /// <exception cref="CalibrationException">A correlation that the tranche needs could not be fitted.</exception>
    public TrancheValue Value(Tranche tranche, CdsSchedule schedule)
    {
        var (copulas, extrapolation) = Copulas(tranche, schedule.Maturity);
        var dates = TrancheSchedule.Standard(schedule, rates);
        var path = _model.ExpectedPath(tranche, copulas, dates);
        var expectedLoss = tranche.After(pool.Settled).Loss + path[^1].Loss;
        return new(dates.Legs(path), expectedLoss, extrapolation, Arbitrage(tranche, path, dates.Times));
    }

    /// <summary>
    /// For each live member, worst first, the position's loss payment plus the change in its clean value if that member
    /// defaults now at the recovery of its curve. The correlations and the other curves stay as they are.
    /// </summary>
    public IReadOnlyList<MemberJump> JumpsToDefault(Tranche tranche, CreditDefaultSwap position)
    {
        var dates = TrancheSchedule.Standard(position.Schedule, rates);
        var covered = position.Schedule.Maturity > rates.Today ? position.Notional : 0;
        var changes = _model.DefaultJumps(tranche, Copulas(tranche, position.Schedule.Maturity).Copulas, dates)
            .Select(jump => covered * jump[0].Loss + dates.Legs(jump).Value(position, rates).CleanPv);
        return
        [
            .. pool.Live.Zip(changes, (member, change) => new MemberJump(member.Name, change))
                .OrderBy(jump => jump.Change).ThenBy(jump => jump.Name, StringComparer.Ordinal),
        ];
    }

    private (StrikeCopulas Copulas, string? Extrapolation) Copulas(Tranche tranche, DateOnly maturity)
    {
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

    private string? Arbitrage(Tranche tranche, TrancheState[] path, double[] times)
    {
        var highest = 0.0;
        foreach (var (state, time) in path.Zip(times))
        {
            highest = Math.Max(highest, state.Loss);
            var fault = state.Loss < -ArbitrageTolerance ? "a negative expected loss"
                : state.Loss < highest - ArbitrageTolerance ? "a falling expected loss"
                : state.Outstanding < -ArbitrageTolerance ? "an expected loss above its notional"
                : null;
            if (fault is not null)
            {
                var date = rates.Today.AddDays((int)Math.Round(time * 365));
                return Invariant($"base correlation gives the {tranche} tranche {fault}: {state.Loss:0.####%} by {date.ToIso()}");
            }
        }

        return null;
    }
}
