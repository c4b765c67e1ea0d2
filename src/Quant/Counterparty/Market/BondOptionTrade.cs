using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// An option on a unit of a bond, under Hull-White rates. It ends on the paths on which it is exercised or knocked out. A
/// knock-in is the European option less its knock-out. What the issuer's default would pay counts at its mean.
/// </summary>
internal sealed record BondOptionTrade : RateOptionTrade
{
    private const int MaxDates = 12;

    // Discrete monitoring moves a barrier by this many standard deviations of a step (Broadie, Glasserman and Kou, 1997).
    private const double Overshoot = 0.5826;
    private const double BusinessDay = 1 / 252.0;

    private readonly BondOption _option;
    private readonly CreditCurve _credit;
    private readonly DateOnly[] _dates;
    private readonly (RateLattice Lattice, int Sign)[] _parts;

    public BondOptionTrade(MovingRates market, BondOption option, CreditCurve credit)
        : base(market)
    {
        var days = (int)Require.Positive(credit.Today.DaysUntil(option.Expiry), "the time to the expiry");
        var count = option is { IsAmerican: false, Barrier: null } ? 1 : Math.Min(days, MaxDates);
        _option = option;
        _credit = credit;
        _dates = [.. Enumerable.Range(1, count).Select(date => credit.Today.AddDays(days * date / count))];
        var european = option with { IsAmerican = false };
        _parts = option.Barrier is { KnocksIn: true }
            ? [(Lattice(european with { Barrier = null }), 1), (Lattice(european), -1)]
            : [(Lattice(option), 1)];
    }

    /// <summary>Today's value under this model, not scaled to the mark.</summary>
    public double Value => _parts.Sum(part => part.Sign * part.Lattice.Value);

    /// <summary>What the issuer's default would make it pay, if its barrier is untouched until then.</summary>
    public double OnDefault => (_option.Barrier?.KnocksIn ?? false) == _option.Barrier is { IsUp: false }
        ? _option.Payoff(_credit.Recovery)
        : 0;

    protected override IEnumerable<double> Payments => _dates.Select(date => _credit.Today.YearsUntil(date));

    internal override IEnumerable<TradePart> At(double time, double marginPeriod)
    {
        var (multiple, remainder) = ToMark(Value);
        var certain = new ValueTable(time, marginPeriod);
        certain.Add(Lognormal.Certain(remainder));
        return [new(certain), .. _parts.Select(part => part.Lattice.At(time, marginPeriod, part.Sign * multiple))];
    }

    /// <summary>Builds an option's lattice, on which any barrier is a knock-out.</summary>
    private RateLattice Lattice(BondOption option)
    {
        var bond = new ExpectedBond(Market, option.Bond, _credit, _dates);
        return new(Market.Model, [.. Payments], (index, later) =>
        {
            var date = _dates[index];
            var mayExercise = option.IsAmerican || date == option.Expiry;
            var unit = bond.Unit(date);
            var accrued = option.Bond.Accrued(date);
            var prices = Array.ConvertAll(bond.After(date), value => value / unit - accrued);
            double[] gains = [.. prices.Zip(later, (price, held) => mayExercise ? unit * option.Payoff(price) - held : 0)];
            var onDefault = mayExercise ? OnDefaultBy(index, option) : 0;
            var standing = Standing(option, index, prices);
            var values = standing.Within([.. later.Zip(gains, (held, gain) => held + Math.Max(gain, 0) + onDefault)], outside: 0);
            return option.IsCall
                ? (values, Math.Max(standing.Low, RateLattice.GainsBelow(gains)), standing.High)
                : (values, standing.Low, Math.Min(standing.High, RateLattice.GainsAbove(gains)));
        });
    }

    // Today's worth of the payoff for a default since the previous exercise date. A default touches a down barrier.
    private double OnDefaultBy(int index, BondOption option)
    {
        var alive = option.IsAmerican && index > 0 ? _credit.Survival(_dates[index - 1]) : 1;
        return option.Barrier is { IsUp: false }
            ? 0
            : (alive - _credit.Survival(_dates[index])) * Rates.DiscountFactor(_dates[index]) * option.Payoff(_credit.Recovery);
    }

    // The levels at which the barrier is untouched. It is monitored less often than in the contract, so it is moved nearer.
    private ContinuationRegion Standing(BondOption option, int index, double[] prices)
    {
        var time = _credit.Today.YearsUntil(_dates[index]);
        var step = End / _dates.Length;
        var stdDev = Math.Sqrt(Market.Model.Variance(time));
        var volatility = Market.Model.Volatility.At(time);
        var nearer = Overshoot * volatility * Math.Max(Math.Sqrt(step) - Math.Sqrt(BusinessDay), 0) / stdDev;
        var anywhere = new ContinuationRegion(time, stdDev, double.NegativeInfinity, double.PositiveInfinity);
        if (option.Barrier is not var (level, isUp, _))
        {
            return anywhere;
        }

        var touch = RateLattice.GainsBelow(Array.ConvertAll(prices, price => price - level));
        return isUp ? anywhere with { Low = touch + nearer } : anywhere with { High = touch - nearer };
    }
}
