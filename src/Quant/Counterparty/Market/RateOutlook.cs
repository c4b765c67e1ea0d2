using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Processes;
using RiskPipeline.Quant.Swaps;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// Flows at one future time under Hull-White rates, given the short rate then. A rate that is set between today and then is
/// its mean given that level, plus a surprise that is linear in the path.
/// </summary>
internal sealed class RateOutlook(HullWhite model, DiscountCurve rates, ValueTable table)
{
    private const int PointsOfIntegral = 4;

    private readonly double _time = table.Time;

    /// <summary>Of the short rate at the time.</summary>
    public double Deviation { get; } = Math.Sqrt(model.Variance(table.Time));

    /// <summary>Of the short rate over the margin period.</summary>
    public double Shock { get; } = Math.Sqrt(model.Variance(table.Window));

    /// <param name="value">Today's.</param>
    public Lognormal Bond(double value, double maturity)
    {
        var duration = model.Duration(maturity - _time);
        return new(value, -duration * Deviation, -duration * Shock);
    }

    public Lognormal Of(CertainFlow flow) => Bond(flow.Amount * rates.Factor(flow.Time), flow.Time);

    public Lognormal Of(FloatingFlow flow)
    {
        var value = flow.Amount * rates.Factor(flow.Start);
        if (_time <= (flow.Fixing ?? flow.Start))
        {
            return Bond(value, flow.Start);
        }

        if (flow.Fixing is not { } fixing)
        {
            // The covariance of the short rate with its own integral since the start.
            var covariance = model.Convexity(_time) - model.Convexity(flow.Start) * Decay(flow.Start, _time);
            return new(value, covariance / Deviation, OnShock: 0);
        }

        var (bond, atFixing) = (Bond(value, flow.End), model.Variance(fixing) * Decay(fixing, _time) / Deviation);
        return bond with { OnLevel = bond.OnLevel + flow.Sensitivity(model) * atFixing };
    }

    public void Add(RateFlows flows)
    {
        foreach (var flow in flows.Certain.Where(flow => flow.Time > _time))
        {
            table.Add(Of(flow));
        }

        foreach (var flow in flows.Floating.Where(flow => flow.End > _time))
        {
            var term = Of(flow);
            table.Add(term);
            foreach (var (time, sensitivity) in Observed(flow))
            {
                table.AddSurprise(time, term.Mean * sensitivity * Math.Sqrt(model.Variance(time)));
            }
        }
    }

    /// <summary>Of the short rate at another time, earlier or later, given its level at this one.</summary>
    public double Remaining(double other) => Math.Sqrt(other >= _time
        ? model.Variance(other - _time)
        : model.Variance(other) * model.Variance(_time - other) / model.Variance(_time));

    public double Decay(double from, double to) => Math.Exp(-model.Speed * (to - from));

    // The earlier times whose short rates a flow has taken in, and how far each moves its logarithm.
    private IEnumerable<(double Time, double Sensitivity)> Observed(FloatingFlow flow)
    {
        var span = (_time - flow.Start) / PointsOfIntegral;
        return _time <= (flow.Fixing ?? flow.Start) ? []
            : flow.Fixing is { } fixing ? [(fixing, flow.Sensitivity(model))]
            : Enumerable.Range(0, PointsOfIntegral).Select(point => (flow.Start + span * (point + 0.5), span));
    }
}
