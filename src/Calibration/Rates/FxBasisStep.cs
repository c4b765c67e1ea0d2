using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Fx;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Rates;

/// <summary>
/// Fits a pair's cross-currency basis to its FX forwards and basis swaps. A pair without such quotes is crossed like a spot rate.
/// </summary>
internal sealed class FxBasisStep() : Step<FxBasis>("fx-basis", Stage.Calibration)
{
    protected override FxBasis Run(string subject, IInputs inputs)
    {
        var pair = CurrencyPair.Parse(subject)!.Value;
        var route = ExchangeRates.Route(pair, leg => ForwardQuotes.Of(leg, inputs));
        if (route is null)
        {
            // A user who supplies zero rates, or names the rate that discounts, means those curves to serve for everything.
            bool HasStatedCurve(string currency) => CurrencyQuotes.Of(currency, inputs).ZeroRates.Count > 0
                || new MarketConventions(inputs).DiscountRate(currency) is not null;
            inputs.Note(
                HasStatedCurve(pair.Base) && HasStatedCurve(pair.Counter) ? Status.Ok : Status.Repaired,
                $"{pair.Foreign} against {pair.Domestic} has no {QuoteKind.FxForwardRate} or {QuoteKind.CrossCurrencyBasis}, "
                + "so its basis is taken as 0");
            return new(Spread: null);
        }

        if (route is [var (_, quotes)] && pair.Base == pair.Foreign)
        {
            return new(Fit(quotes, inputs));
        }

        var spread = DiscountCurve.Flat(inputs.Date, 0);
        foreach (var (leg, _) in route)
        {
            var quoted = inputs.Need<FxBasis>($"{new CurrencyPair(leg.Foreign, leg.Domestic)}").Spread!;
            spread = spread.Plus(quoted, leg.Base == leg.Foreign ? 1 : -1);
        }

        return new(spread);
    }

    /// <summary>
    /// The spread on the foreign currency's discount rates. Forwards are preferred to a swap that ends with one.
    /// </summary>
    private static DiscountCurve Fit(ForwardQuotes quotes, IInputs inputs)
    {
        var pair = quotes.Pair;
        var conventions = new MarketConventions(inputs);
        var calendar = conventions.Calendar(pair);
        var spot = conventions.Spot(pair, inputs.Date);
        var instruments =
            new FxInstruments(inputs.Need<RateCurve>(pair.Foreign).Curve, inputs.Need<RateCurve>(pair.Domestic).Curve);
        var choice = new PillarChoice();
        foreach (var pillar in quotes.Forwards)
        {
            var delivery = calendar.ModifiedFollowing(calendar.EndOfTenor(spot, pillar.Quote.Key.Tenor!.Value));
            if (delivery > spot)
            {
                choice.Offer(
                    pillar, instruments.Forward(spot, delivery, quotes.RatioToSpot(pillar.Quote, spot.YearsUntil(delivery))));
            }
        }

        foreach (var pillar in quotes.BasisSwaps)
        {
            choice.Offer(pillar, BasisSwap(pillar, pair, instruments, conventions, inputs));
        }

        TermStructure.NotePillarsUsed([.. choice.Pillars], inputs);
        return choice.Fit(inputs.Date);
    }

    private static CurveInstrument BasisSwap(
        Pillar pillar, CurrencyPair pair, FxInstruments instruments, MarketConventions conventions, IInputs inputs)
    {
        var key = pillar.Quote.Key;
        var names = key.Floating?.Split('/') ?? [RateName.Overnight];
        NamedRate RateOf(string currency) => conventions.Rate(currency == pair.Base ? names[0] : names[^1], currency)
            ?? throw new UnusableInputException($"the floating of {key} does not say the term of {currency}'s rate");

        var foreign = RateOf(pair.Foreign);
        var domestic = RateOf(pair.Domestic);
        var convention =
            SwapConvention.OfCrossCurrencySwap(conventions.Calendar(pair), foreign.IsOvernight || domestic.IsOvernight);
        (SwapLeg Leg, RateMarket Market) LegOf(NamedRate rate)
        {
            var index = conventions.Index(rate);
            var leg = index.Leg(convention.Schedule(inputs.Date, key.Tenor!.Value, index.PaymentMonths(convention)));
            var projection = RateCurve.Projection(rate, leg.End, inputs);

            // Across two calendars a first rate may be due before today. The curve then projects it.
            var firstRate = Fixings.Today(rate, inputs);
            double? Fixing(DateOnly date) => date < inputs.Date
                ? projection.ForwardRate(leg.Start, leg.Periods[0].End, index.Rate.DayCount)
                : firstRate;
            return (leg, new(projection, projection, Fixing));
        }

        var (foreignLeg, foreignMarket) = LegOf(foreign);
        var (domesticLeg, domesticMarket) = LegOf(domestic);
        var withSpread = foreignLeg with { Spread = pillar.Quote.Value / 1e4 };
        return key.Currency is { } resetting
            ? instruments.ResettingBasisSwap(withSpread, foreignMarket, domesticLeg, domesticMarket, resetting == pair.Domestic)
            : instruments.BasisSwap(withSpread, foreignMarket, domesticLeg, domesticMarket);
    }
}
