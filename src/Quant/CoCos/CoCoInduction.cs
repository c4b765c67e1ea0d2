using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// Values a CoCo by backward induction over the dates of a lattice, which are those of the bank's reports. Each report tests the
/// trigger, and settles the coupons and the calls up to the next one. The issuer calls if the bond is worth more than that costs.
/// All values on the nodes are discounted to today.
/// </summary>
/// <param name="jumpSurvival">The probability of no sudden default by a date.</param>
internal sealed class CoCoInduction(BarrierLattice lattice, Func<DateOnly, double> jumpSurvival)
{
    /// <summary>The change in the call price over which the probability of a call is measured.</summary>
    private const double CallPriceStep = 0.005;

    private readonly Dictionary<(Func<double, double> Function, double[] Levels), double[]> _tables = [];

    /// <summary>The probability that a report at a level of the lattice breaches the trigger.</summary>
    public Func<double, double> BreachProbability { get; init; } = _ => 0;

    /// <summary>The probability that a report at a level of the lattice cancels the coupons up to the next report.</summary>
    public Func<double, double> CancellationProbability { get; init; } = _ => 0;

    /// <summary>Whether the last report, which is known, has cancelled the coupons up to the next.</summary>
    public bool AreCouponsStopped { get; init; }

    public double Value(CoCoClaim claim)
    {
        var last = lattice.Dates.Count(date => date <= claim.Flows[^1].Date) - 1;
        var values = OverPeriod(claim, last, new double[lattice.Levels(last).Length]);
        for (var period = last - 1; period >= 0; period--)
        {
            ApplyReport(claim, period + 1, values);
            values = lattice.Expectation(period, values);
            AddEarlyEnd(claim, period, lattice.Dates[period + 1], values);
            values = OverPeriod(claim, period, values);
        }

        return lattice.Mean(values) + lattice.AlreadyAbsorbed * claim.AtBarrier;
    }

    /// <summary>
    /// Gives the probability that the bond is whole at its next call and is not called, or is null if it has no call. The
    /// probability of the call is the derivative of the bond's value by the discounted call price.
    /// </summary>
    public Func<double>? ExtensionProbability(CoCoClaim bond)
    {
        var call = bond.NextRedemption();
        double ValueAt(double change)
        {
            var changed = call with { Redemption = call.Redemption + change };
            return Value(bond with { Flows = [.. bond.Flows.Select(flow => flow == call ? changed : flow)] });
        }

        double Called() =>
            (ValueAt(CallPriceStep) - ValueAt(-CallPriceStep)) / (2 * CallPriceStep * bond.DiscountFactor(call.Date));
        return call == bond.Flows[^1] ? null : () => Math.Max(Value(CoCoClaim.Until(call.Date, amount: 1)) - Called(), 0);
    }

    /// <summary>Adds the scheduled payments from a report up to the next one to the values of what comes later.</summary>
    private double[] OverPeriod(CoCoClaim claim, int period, double[] values)
    {
        var start = lattice.Dates[period];
        var end = period + 1 < lattice.Dates.Count ? lattice.Dates[period + 1] : DateOnly.MaxValue;
        for (var index = claim.Flows.Count - 1; index >= 0 && claim.Flows[index].Date >= start; index--)
        {
            var flow = claim.Flows[index];
            if (flow.Date >= end)
            {
                continue;
            }

            var survival = lattice.Survival(period, flow.Date);
            var discount = claim.DiscountFactor(flow.Date) * jumpSurvival(flow.Date);
            if (flow.Redemption is { } price)
            {
                var redeemed = Array.ConvertAll(survival, probability => probability * discount * price);
                AddEarlyEnd(claim, period, flow.Date, redeemed);
                values = index == claim.Flows.Count - 1 ? redeemed : [.. redeemed.Zip(values, Math.Min)];
            }

            var cancelled = Table(CancellationProbability, period);
            for (var node = 0; node < values.Length; node++)
            {
                var paid = period > 0 ? 1 - cancelled[node] : AreCouponsStopped ? 0 : 1;
                values[node] += paid * survival[node] * discount * flow.Coupon;
            }
        }

        return values;
    }

    /// <summary>Turns the values just after a report into those just before it.</summary>
    private void ApplyReport(CoCoClaim claim, int period, double[] values)
    {
        var date = lattice.Dates[period];
        var breached = Table(BreachProbability, period);
        var proceeds = Table(claim.AtBreach, period);
        var discount = proceeds.AsSpan().ContainsAnyExcept(0) ? claim.DiscountFactor(date) * jumpSurvival(date) : 0;
        for (var node = 0; node < values.Length; node++)
        {
            values[node] += breached[node] * (discount * proceeds[node] - values[node]);
        }
    }

    /// <summary>Adds what the barrier or a sudden default pays from a report to a later date, as if at the midpoint.</summary>
    private void AddEarlyEnd(CoCoClaim claim, int period, DateOnly until, double[] values)
    {
        if (claim is { AtBarrier: 0, AtSuddenDefault: 0 })
        {
            return;
        }

        var start = lattice.Dates[period];
        var discount = claim.DiscountFactor(start.AddDays(start.DaysUntil(until) / 2));
        var atBarrier = discount * claim.AtBarrier * (jumpSurvival(start) + jumpSurvival(until)) / 2;
        var atJump = discount * claim.AtSuddenDefault * (jumpSurvival(start) - jumpSurvival(until));
        var survival = lattice.Survival(period, until);
        for (var node = 0; node < values.Length; node++)
        {
            values[node] += atBarrier * (1 - survival[node]) + atJump * (1 + survival[node]) / 2;
        }
    }

    /// <summary>A function of the level on the nodes of a date, computed once for all dates that share them.</summary>
    private double[] Table(Func<double, double> function, int period)
    {
        var key = (function, Levels: lattice.Levels(period));
        if (!_tables.TryGetValue(key, out var table))
        {
            table = [.. key.Levels.Select(function)];
            _tables[key] = table;
        }

        return table;
    }
}
