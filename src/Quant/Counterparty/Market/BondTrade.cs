using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// A unit of a bond as its expected payments, which move with rates. It ends on the paths where rates make a call or a put pay.
/// </summary>
internal sealed record BondTrade : MarketTrade
{
    private readonly MovingRates _market;
    private readonly ExpectedBond _straight;

    // This is what the calls and puts add to the straight bond.
    private readonly RateLattice _options;

    public BondTrade(MovingRates market, RedeemableBond bond, CreditCurve credit)
        : base(market.Factor, market.Curve)
    {
        var today = credit.Today;
        DateOnly[] dates =
            [.. bond.Calls.Concat(bond.Puts).Select(each => each.Date).Where(date => date > today).Distinct().Order()];
        double[] times = Array.ConvertAll(dates, date => today.YearsUntil(date));
        _market = market;
        _straight = new(market, bond.Terms, credit, dates);
        _options = new(market.Model, times, (date, later) => Redeem(bond, dates[date], later));
        Value = _straight.Flows.Value(Rates) + _options.Value;

        var lost = new RateLattice(market.Model, times, (date, later) =>
        {
            var region = _options.ContinuationRegions[date];
            var yearsLeft = End - times[date];
            return (region.Within(later, outside: yearsLeft), region.Low, region.High);
        });
        Life = End - lost.Value;
    }

    public double Value { get; }

    /// <summary>The expected years until it is redeemed, if its issuer survives.</summary>
    public double Life { get; }

    protected override IEnumerable<double> Payments => _straight.Flows.Certain.Select(flow => flow.Time);

    internal override IEnumerable<TradePart> At(double time, double marginPeriod)
    {
        var part = _options.At(time, marginPeriod, multiple: 1);
        _market.At(time, marginPeriod).Add(_straight.Flows, part.Table);
        return [part];
    }

    private (double[] Values, double Low, double High) Redeem(RedeemableBond bond, DateOnly date, double[] later)
    {
        double[] held = [.. _straight.After(date).Zip(later, (straight, options) => straight + options)];
        double[] Gains(IEnumerable<Redemption> rights, int side)
        {
            var prices = rights.Where(right => right.Date == date).Select(right => bond.Dirty(right) * _straight.Unit(date));
            var best = prices.Select(price => side * price).DefaultIfEmpty(double.NegativeInfinity).Max();
            return Array.ConvertAll(held, value => best - side * value);
        }

        var (calls, puts) = (Gains(bond.Calls, side: -1), Gains(bond.Puts, side: 1));
        double[] values = [.. later.Select((options, node) => options - Math.Max(calls[node], 0) + Math.Max(puts[node], 0))];
        return (values, RateLattice.GainsBelow(calls), RateLattice.GainsAbove(puts));
    }
}
