using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Rates;

/// <summary>
/// Values legs of interest on one currency's discount curve, and on one rate's forwards, fixings and volatilities.
/// </summary>
internal sealed class LegMarket
{
    private readonly IInputs _inputs;
    private readonly TradeRate? _rate;
    private readonly Fixings? _fixings;

    /// <param name="rate">The floating rate, or null for a fixed leg.</param>
    /// <param name="until">The last date for which the curves are used.</param>
    public LegMarket(TradeRate? rate, DiscountCurve discount, DateOnly until, IInputs inputs)
    {
        _inputs = inputs;
        _rate = rate;
        _fixings = rate is null ? null : new(rate.Name, rate.Rate, inputs);
        Rates = _fixings?.Market(rate!.Index.Rate, discount, RateCurve.Projection(rate.Rate, until, inputs))
            ?? RateMarket.Of(discount);
    }

    public RateMarket Rates { get; }

    public DiscountCurve Discount => Rates.Discount;

    /// <summary>The value of a leg to its receiver, with its floor and its cap.</summary>
    public TradeValue Value(SwapLeg leg)
    {
        var paid = leg.PaidSince(Product.WeekdayBefore(_inputs), Rates);
        NoteEstimatedPayment(paid);
        var options = Options(leg).Sum(option => option.Value);
        return new(leg.Flows(Rates).Value(Discount) + options, leg.Accrued(Rates), paid);
    }

    /// <summary>
    /// What a floor adds to a period's value and a cap takes from it, for each period that is not yet fixed, with the years to
    /// its payment.
    /// </summary>
    public IEnumerable<(double Payment, double Value)> Options(SwapLeg leg) =>
        from limit in Limits(leg)
        from caplet in limit.Caplets
        select (caplet.Growth.End, limit.Side * caplet.Value(Discount, limit.Volatility));

    /// <summary>A leg's flows on simulated rates, with its floor and its cap.</summary>
    public MarketTrade[] Simulated(SwapLeg leg, MovingRates rates) =>
        [new SwapTrade(rates, leg.Flows(Rates)), .. SimulatedOptions(leg, rates)];

    public IEnumerable<MarketTrade> SimulatedOptions(SwapLeg leg, MovingRates rates) => Limits(leg).Select(limit =>
        new CapTrade(rates, limit.Caplets)
        {
            Mark = limit.Caplets.Sum(caplet => caplet.Value(Discount, limit.Volatility)),
            Scale = limit.Side,
        });

    /// <summary>The one volatility at which a leg's caplets are worth what the quoted caps imply.</summary>
    public RateVolatility CapVolatility(SwapLeg leg, IReadOnlyList<Caplet> caplets)
    {
        const int DaysInAYear = 365;
        var quotes = new RateVolatilities(_rate!.Rate.Currency, _inputs);
        RateVolatility Quoted(IReadOnlyList<Caplet> cap)
        {
            var daysEarlier = (int)Math.Round(DaysInAYear * (caplets[^1].Growth.End - cap[^1].Growth.End));
            return quotes.OfCap(leg.End.AddDays(-daysEarlier), cap, Rates);
        }

        if (quotes.Caps.Count <= 1)
        {
            return Quoted(caplets);
        }

        if (CapStripping.FlatVolatility(caplets, Discount, Quoted) is { } stripped)
        {
            return stripped;
        }

        _inputs.Note(Status.Repaired, $"{_rate.Rate.Currency}'s cap volatilities hold an arbitrage, so the longest is used");
        return Quoted(caplets);
    }

    /// <summary>Adds a caveat if a payment that has just been computed rests on an estimated fixing.</summary>
    public void NoteEstimatedPayment(double paid)
    {
        if (paid != 0 && _fixings is { HasEstimate: true })
        {
            _inputs.Note(Status.Stale, $"today's payment needs yesterday's fixing of {_rate!.Name}, which is estimated");
        }
    }

    /// <summary>
    /// A leg's floor, which its receiver holds, and its cap, which its receiver has sold, as far as they are unfixed.
    /// </summary>
    private IEnumerable<(int Side, List<Caplet> Caplets, RateVolatility Volatility)> Limits(SwapLeg leg)
    {
        foreach (var (limit, isCap) in new[] { (leg.Floor, false), (leg.Cap, true) })
        {
            if (limit is { } rate && leg.Caplets(isCap, rate - leg.Spread, Rates) is [_, ..] caplets)
            {
                yield return (isCap ? -1 : 1, caplets, CapVolatility(leg, caplets));
            }
        }
    }
}
