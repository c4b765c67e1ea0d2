using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;
using RiskPipeline.Quant.Swaps;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// Flows at one future time under Hull-White rates, given the short rate then. A rate that is set between today and then is
/// its mean given that level, plus an innovation that is linear in the path.
/// </summary>
internal sealed class RateOutlook(PiecewiseHullWhite model, DiscountCurve rates, double time, double marginPeriod)
{
    private const int PointsOfIntegral = 4;

    private double? _convexity;

    /// <summary>The standard deviation of the short rate at the time.</summary>
    public double StdDev { get; } = Math.Sqrt(model.Variance(time));

    /// <summary>The standard deviation of the short rate's move over the margin period.</summary>
    public double Shock { get; } = Math.Sqrt(model.Variance(time, time + marginPeriod));

    /// <summary>A zero-coupon bond with a given value today.</summary>
    public Lognormal Bond(double value, double maturity)
    {
        var duration = model.Duration(maturity - time);
        return new(value, -duration * StdDev, -duration * Shock);
    }

    public Lognormal Of(FixedFlow flow) => Bond(flow.Amount * rates.DiscountFactor(flow.Time), flow.Time);

    public Lognormal Of(FloatingFlow flow)
    {
        var value = flow.Amount * rates.DiscountFactor(flow.Start);
        if (time <= (flow.Fixing ?? flow.Start))
        {
            return Bond(value, flow.Start);
        }

        if (flow.Fixing is not { } fixing)
        {
            // This is the covariance of the short rate with its own integral since the start.
            var covariance = (_convexity ??= model.Convexity(time)) - model.Convexity(flow.Start) * Decay(flow.Start, time);
            return new(value, covariance / StdDev, OnShock: 0);
        }

        var bond = Bond(value, flow.End);
        var atFixing = model.Variance(fixing) * Decay(fixing, time) / StdDev;
        return bond with { OnLevel = bond.OnLevel + flow.Sensitivity(model.Unit) * atFixing };
    }

    /// <summary>Adds a multiple of the flows that are still to be paid.</summary>
    public void Add(RateFlows flows, ValueTable table, double multiple = 1)
    {
        foreach (var flow in flows.Certain)
        {
            if (flow.Time > time)
            {
                table.Add(Of(flow with { Amount = multiple * flow.Amount }));
            }
        }

        foreach (var flow in flows.Floating)
        {
            if (flow.End > time)
            {
                Add(flow, table, multiple);
            }
        }
    }

    /// <summary>Adds a multiple of a floating flow that is still to be paid.</summary>
    public void Add(FloatingFlow flow, ValueTable table, double multiple = 1)
    {
        var term = Of(flow);
        var mean = multiple * term.Mean;
        table.Add(term with { Mean = mean });
        if (time <= (flow.Fixing ?? flow.Start))
        {
            return;
        }

        // The flow has taken in the short rate at an earlier time, which moves its logarithm with a sensitivity.
        void Observe(double earlier, double sensitivity) =>
            table.AddInnovation(earlier, mean * sensitivity * Math.Sqrt(model.Variance(earlier)));

        if (flow.Fixing is { } fixing)
        {
            Observe(fixing, flow.Sensitivity(model.Unit));
            return;
        }

        var span = (time - flow.Start) / PointsOfIntegral;
        for (var point = 0; point < PointsOfIntegral; point++)
        {
            Observe(flow.Start + span * (point + 0.5), span);
        }
    }

    /// <summary>Today's worth of some payments, at each level of a <see cref="RateLattice"/>.</summary>
    public double[] OnLattice(IEnumerable<FixedFlow> flows)
    {
        var values = new double[RateLattice.Levels.Length];
        var levels = SimdMath.AsVectors(RateLattice.Levels);
        foreach (var bond in flows.Select(Of))
        {
            for (var block = 0; block < levels.Length; block++)
            {
                SimdMath.AsVectors(values)[block] += bond.At(levels[block], shock: 0);
            }
        }

        return values;
    }

    /// <summary>The standard deviation of the short rate at another time, given its level at this one.</summary>
    public double Remaining(double other)
    {
        var now = StdDev * StdDev;
        var then = model.Variance(other);
        var decay = Decay(Math.Min(other, time), Math.Max(other, time));
        return other >= time
            ? Math.Sqrt(Math.Max(then - decay * decay * now, 0))
            : Math.Sqrt(then * Math.Max(now - decay * decay * then, 0) / now);
    }

    public double Decay(double from, double to) => Math.Exp(-model.MeanReversion * (to - from));
}
