using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Processes;
using RiskPipeline.Quant.Swaps;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>A currency's discount curve and the Hull-White model of its moves.</summary>
internal sealed record MovingRates(string Currency, DiscountCurve Curve, PiecewiseHullWhite Model)
{
    /// <summary>The volatility of rates that are held still. It is not 0, since their levels are divided by it.</summary>
    public const double StillVolatility = 1e-8;

    public PiecewiseHullWhite Model { get; private init; } = Model.Volatility.At(0) > 0
        ? Model
        : throw new OutOfDomainException($"the volatility of {Currency} rates must be above 0");

    internal MarketFactor Factor { get; } = MarketFactor.OfRates(Currency, Model);

    /// <summary>The same curve and factor, for a trade whose value is taken not to depend on that factor.</summary>
    public MovingRates Still() => this with { Model = new(Model.MeanReversion, StillVolatility) };

    internal RateOutlook At(double time, double marginPeriod) => new(Model, Curve, time, marginPeriod);
}

/// <summary>A swap, or any other fixed and floating flows.</summary>
internal sealed record SwapTrade(MovingRates Market, RateFlows Flows) : MarketTrade(Market.Factor, Market.Curve)
{
    // The factor and the curve are taken from the market, so a with expression must not change it.
    public MovingRates Market { get; } = Market;

    /// <summary>Whether it is no more than its flows, so that they can be netted with those of other swaps.</summary>
    internal bool IsPlain => this is { Resets: [], Cover: null, Break: null };

    protected override IEnumerable<double> Payments =>
        Flows.Certain.Select(flow => flow.Time).Concat(Flows.Floating.Select(flow => flow.End));

    internal override IEnumerable<TradePart> At(double time, double marginPeriod)
    {
        var table = new ValueTable(time, marginPeriod);
        Market.At(time, marginPeriod).Add(Flows, table);
        return [new(table)];
    }
}

/// <summary>
/// An interest rate option, whose Hull-White values are scaled to start from its mark at the quoted volatility.
/// </summary>
internal abstract record RateOptionTrade(MovingRates Market) : MarketTrade(Market.Factor, Market.Curve)
{
    // Far from the money the ratio of two tiny prices means nothing.
    private const double MaxMultiple = 4;

    // The factor, the curve and the cached prices are taken from the market, so a with expression must not change it.
    public MovingRates Market { get; } = Market;

    /// <summary>Today's value, before the scale. If null, it is the model's value.</summary>
    public double? Mark { get; init; }

    /// <summary>Splits the mark as multiple * model value + remainder, where the remainder is a fixed amount.</summary>
    private protected (double Multiple, double Remainder) ToMark(double modelled)
    {
        var multiple = modelled > 0 ? Math.Min((Mark ?? modelled) / modelled, MaxMultiple) : 1;
        return (multiple, (Mark ?? modelled) - multiple * modelled);
    }
}

/// <summary>The periods of a cap or a floor whose rates are still to be set.</summary>
internal sealed record CapTrade(MovingRates Market, IReadOnlyList<Caplet> Caplets) : RateOptionTrade(Market)
{
    private readonly double _modelValue = ModelValue(Market, Caplets);
    private readonly Caplet[] _termCaplets = [.. Caplets.Select(AsTermCaplet)];

    /// <summary>The caplets. Replacing them in a with expression values them again.</summary>
    public IReadOnlyList<Caplet> Caplets
    {
        get;
        init
        {
            field = value;
            _modelValue = ModelValue(Market, value);
            _termCaplets = [.. value.Select(AsTermCaplet)];
        }
    } = Caplets;

    protected override IEnumerable<double> Payments => Caplets.Select(caplet => caplet.Growth.End);

    internal override IEnumerable<TradePart> At(double time, double marginPeriod)
    {
        var table = new ValueTable(time, marginPeriod);
        var outlook = Market.At(time, marginPeriod);
        var (multiple, remainder) = ToMark(_modelValue);
        var remaining = 0;
        foreach (var caplet in _termCaplets)
        {
            if (caplet.Growth.End <= time)
            {
                continue;
            }

            var floating = outlook.Of(caplet.Growth);
            var strike = outlook.Of(new FixedFlow(caplet.Growth.End, caplet.GrowthAtStrike));
            var stdDev = caplet.Growth.Sensitivity(Market.Model.Unit) * outlook.Remaining(caplet.Expiry);
            var (received, paid) = caplet.IsCall ? (floating, strike) : (strike, floating);
            table.AddOption(multiple * caplet.Notional, received, paid, stdDev);
            remaining++;
        }

        table.Add(Lognormal.Certain(remainder * remaining / Caplets.Count));
        return [new(table)];
    }

    private static double ModelValue(MovingRates market, IReadOnlyList<Caplet> caplets) =>
        caplets.Sum(caplet => AsTermCaplet(caplet).Value(market.Curve, market.Model.Until(caplet.Expiry)));

    /// <summary>A compounded overnight rate has the variance of a term rate that is fixed at its caplet's expiry.</summary>
    private static Caplet AsTermCaplet(Caplet caplet) =>
        caplet.Growth.Fixing is null ? caplet with { Growth = caplet.Growth with { Fixing = caplet.Expiry } } : caplet;
}

/// <summary>A swaption. Unless it is settled in cash, it becomes its swap on the paths on which it is exercised.</summary>
internal sealed record SwaptionTrade(MovingRates Market, Swaption Option, bool IsCashSettled) : RateOptionTrade(Market)
{
    private readonly double _modelValue = Option.Value(Market.Curve, Market.Model.Until(Option.Expiry));

    private readonly ((double Time, double Value, double Loading)[] Bonds, double Boundary) _exercise =
        Option.Exercise(Market.Curve, Market.Model.Until(Option.Expiry));

    /// <summary>The option. Replacing it in a with expression finds its value and its exercise boundary again.</summary>
    public Swaption Option
    {
        get;
        init
        {
            field = value;
            _modelValue = value.Value(Market.Curve, Market.Model.Until(value.Expiry));
            _exercise = value.Exercise(Market.Curve, Market.Model.Until(value.Expiry));
        }
    } = Option;

    private double StdDevAtExpiry => Math.Sqrt(Market.Model.Variance(Option.Expiry));

    protected override IEnumerable<double> Payments =>
        IsCashSettled ? [Option.Expiry] : [Option.Expiry, .. Option.Swap.Certain.Select(flow => flow.Time)];

    internal override IEnumerable<TradePart> At(double time, double marginPeriod)
    {
        var table = new ValueTable(time, marginPeriod);
        var outlook = Market.At(time, marginPeriod);
        if (time < Option.Expiry)
        {
            AddOption(outlook, table);
            return [new(table)];
        }

        outlook.Add(Option.Swap, table, Option.Sign);
        var (low, high) = Option.Sign > 0
            ? (_exercise.Boundary, double.PositiveInfinity)
            : (double.NegativeInfinity, _exercise.Boundary);
        return IsCashSettled ? [] : [new(table, new ContinuationRegion(Option.Expiry, StdDevAtExpiry, low, high))];
    }

    private void AddOption(RateOutlook outlook, ValueTable table)
    {
        var sign = Option.Sign;
        var (multiple, remainder) = ToMark(_modelValue);
        var decay = outlook.Decay(table.Time, Option.Expiry);
        var remaining = outlook.Remaining(Option.Expiry);
        var stdDevAtExpiry = StdDevAtExpiry;
        table.Add(Lognormal.Certain(remainder));
        foreach (var (time, value, loading) in _exercise.Bonds)
        {
            // Each bond is weighed by the probability of exercise under its own forward measure.
            var bond = outlook.Bond(multiple * sign * value, time);
            var centre = (loading - _exercise.Boundary) * stdDevAtExpiry - decay * outlook.StdDev * bond.OnLevel;
            var perStdDev = sign / remaining;
            table.AddContingent(
                bond, perStdDev * centre, perStdDev * decay * outlook.StdDev, perStdDev * decay * outlook.Shock);
        }
    }
}
