using RiskPipeline.Quant.Swaps;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// A Bermudan swaption. Unless it is settled in cash, it becomes its swap on the paths on which it is exercised.
/// </summary>
internal sealed record BermudanTrade : RateOptionTrade
{
    private readonly IReadOnlyList<Swaption> _europeans;
    private readonly bool _isCashSettled;
    private readonly RateLattice _lattice;

    /// <param name="europeans">The European option of each exercise date after today, in their order.</param>
    public BermudanTrade(MovingRates market, IReadOnlyList<Swaption> europeans, bool isCashSettled)
        : base(market)
    {
        _europeans = europeans;
        _isCashSettled = isCashSettled;
        double[] expiries = [.. europeans.Select(option => option.Expiry)];
        _lattice = new(market.Model, expiries, (date, held) => Exercise(europeans[date], held));
    }

    /// <summary>Today's value under this model, not scaled to the mark.</summary>
    public double Value => _lattice.Value;

    protected override IEnumerable<double> Payments => _europeans.Select(option => option.Expiry)
        .Concat(_isCashSettled ? [] : _europeans[0].Swap.Certain.Select(flow => flow.Time));

    internal override IEnumerable<TradePart> At(double time, double marginPeriod)
    {
        var (multiple, remainder) = ToMark(Value);
        var option = _lattice.At(time, marginPeriod, multiple);
        var unconditional = new ValueTable(time, marginPeriod);
        if (time < _europeans[^1].Expiry)
        {
            option.Table.Add(Lognormal.Certain(remainder));
        }

        // Whenever it was exercised, what is left is the same swap. So every path holds that swap, and those on which the option
        // is still alive hold the option less the swap.
        if (!_isCashSettled && _europeans.LastOrDefault(european => european.Expiry <= time) is { } latest)
        {
            Market.At(time, marginPeriod).Add(latest.Swap, unconditional, latest.Sign);
            option.Table.Add(unconditional, -1);
        }

        return [new(unconditional), option];
    }

    private (double[] Values, double Low, double High) Exercise(Swaption option, double[] held)
    {
        var swap = Market.At(option.Expiry, marginPeriod: 0).OnLattice(option.Swap.AsBonds());
        double[] gains = [.. swap.Zip(held, (payer, continuation) => option.Sign * payer - continuation)];
        double[] values = [.. held.Zip(gains, (continuation, gain) => continuation + Math.Max(gain, 0))];
        return option.IsPayer
            ? (values, double.NegativeInfinity, RateLattice.GainsAbove(gains))
            : (values, RateLattice.GainsBelow(gains), double.PositiveInfinity);
    }
}
