using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;
using RiskPipeline.Quant.Swaps;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>A currency's curve, and how it moves.</summary>
public sealed record MovingRates(string Currency, DiscountCurve Curve, HullWhite Model)
{
    public HullWhite Model { get; } = Model.Volatility > 0
        ? Model
        : throw new OutOfDomainException($"the volatility of {Currency} rates must be above 0");

    internal MarketFactor Factor => new(FactorKind.Rate, Currency, Model.Speed);

    internal RateOutlook At(ValueTable table) => new(Model, Curve, table);
}

/// <summary>A swap, or any other fixed and floating flows.</summary>
public sealed record SwapTrade(MovingRates Market, RateFlows Flows) : MarketTrade(Market.Factor, Market.Curve)
{
    internal override IEnumerable<double> Breaks =>
        Flows.Certain.Select(flow => flow.Time).Concat(Flows.Floating.Select(flow => flow.End));

    internal override void AddTo(ValueTable table) => Market.At(table).Add(Flows);
}

/// <summary>An option whose mark, from a quoted volatility, is not quite the Hull-White price.</summary>
public abstract record RateOptionTrade(MovingRates Market) : MarketTrade(Market.Factor, Market.Curve)
{
    // Far from the money the ratio of two tiny prices means nothing.
    private const double LargestMultiple = 4;

    /// <summary>Today's value, before the scale. By default the model's.</summary>
    public double? Mark { get; init; }

    /// <summary>The multiple of the model's values, and the certain rest, that together make the mark.</summary>
    private protected (double Multiple, double Remainder) ToMark(double modelled)
    {
        var multiple = modelled > 0 ? Math.Min((Mark ?? modelled) / modelled, LargestMultiple) : 1;
        return (multiple, (Mark ?? modelled) - multiple * modelled);
    }
}

/// <summary>The periods of a cap or a floor whose rates are still to be set.</summary>
public sealed record CapTrade(MovingRates Market, IReadOnlyList<Caplet> Caplets) : RateOptionTrade(Market)
{
    private readonly double _modelled = Caplets.Sum(caplet => caplet.Value(Market.Curve, Market.Model));

    internal override IEnumerable<double> Breaks => Caplets.Select(caplet => caplet.Growth.End);

    internal override void AddTo(ValueTable table)
    {
        var (outlook, (multiple, rest)) = (Market.At(table), ToMark(_modelled));
        foreach (var caplet in Caplets.Where(caplet => caplet.Growth.End > table.Time))
        {
            var (floating, struck) = (outlook.Of(caplet.Growth), outlook.Of(new CertainFlow(caplet.Growth.End, caplet.Struck)));
            var deviation = caplet.Growth.Sensitivity(Market.Model) * outlook.Remaining(caplet.Expiry);
            table.Add((level, shock) =>
                multiple * caplet.Exchange(floating.At(level, shock), struck.At(level, shock), deviation) + rest / Caplets.Count);
        }
    }
}

/// <summary>A swaption. Unless it is settled in cash, it becomes its swap on the paths on which it is exercised.</summary>
public sealed record SwaptionTrade(MovingRates Market, Swaption Option, bool IsCashSettled) : RateOptionTrade(Market)
{
    private readonly double _modelled = Option.Value(Market.Curve, Market.Model);

    private readonly ((double Time, double Value, double Loading)[] Bonds, double Boundary) _exercise =
        Option.Exercise(Market.Curve, Market.Model);

    internal override IEnumerable<double> Breaks =>
        IsCashSettled ? [Option.Expiry] : [Option.Expiry, .. Option.Swap.Certain.Select(flow => flow.Time)];

    // The later the time, the lower its forward measure expects the rate to have been.
    internal override ExerciseRule? ExercisedBy(double time) => IsCashSettled || time < Option.Expiry
        ? null
        : new(
            Option.Expiry,
            Option.Sign,
            _exercise.Boundary + Market.Model.Duration(time - Option.Expiry) * Math.Sqrt(Market.Model.Variance(Option.Expiry)));

    internal override void AddTo(ValueTable table)
    {
        var outlook = Market.At(table);
        if (table.Time < Option.Expiry)
        {
            AddOption(outlook, table);
        }
        else if (!IsCashSettled)
        {
            outlook.Add(Option.Swap.Times(Option.Sign));
        }
    }

    private void AddOption(RateOutlook outlook, ValueTable table)
    {
        var (sign, (multiple, rest)) = (Option.Sign, ToMark(_modelled));
        var atExpiry = Math.Sqrt(Market.Model.Variance(Option.Expiry));
        var (carried, remaining) = (outlook.Decay(table.Time, Option.Expiry), outlook.Remaining(Option.Expiry));
        table.Add(new Lognormal(rest, OnLevel: 0, OnShock: 0));
        foreach (var (time, value, loading) in _exercise.Bonds)
        {
            // Each bond is weighed by the probability of exercise under its own forward measure.
            var bond = outlook.Bond(multiple * sign * value, time);
            var centre = (loading - _exercise.Boundary) * atExpiry - carried * outlook.Deviation * bond.OnLevel;
            table.Add((level, shock) => bond.At(level, shock)
                * Gaussian.Cdf(sign * (centre + carried * (outlook.Deviation * level + outlook.Shock * shock)) / remaining));
        }
    }
}
