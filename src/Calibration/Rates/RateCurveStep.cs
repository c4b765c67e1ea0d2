using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Rates;

/// <summary>Builds the curve that discounts a currency's swaps and FX trades, or that projects one of its rates.</summary>
internal sealed class RateCurveStep() : Step<RateCurve>("rate-curve", Stage.Calibration)
{
    protected override RateCurve Run(string subject, IInputs inputs)
    {
        var parts = subject.Split(' ');
        var currency = parts[0];
        var quotes = CurrencyQuotes.Of(currency, inputs);
        var conventions = new MarketConventions(inputs);
        RateCurve CurveOf(string label) => inputs.Need<RateCurve>(RateCurve.Subject(currency, label));
        var statedDiscountRate = conventions.DiscountRate(currency);
        if (parts.Length == 1 && statedDiscountRate is not null)
        {
            return CurveOf(statedDiscountRate.Curve);
        }

        if (parts.Length == 1 && quotes.ZeroRates.Count > 0)
        {
            return new(inputs.Need<DiscountCurve>(currency));
        }

        var fitter = new RateCurveFitter(inputs.Date, quotes, conventions, rate => Fixings.Today(rate, inputs));

        // Quoted swaps are discounted on the market's curve, whichever curve discounts our own trades.
        RateCurve MarketDiscount() => statedDiscountRate is null ? inputs.Need<RateCurve>(currency) : fitter.Discount();
        var curve = parts is [_, var wanted]
            ? fitter.Projection(currency, wanted, MarketDiscount(), CurveOf)
            : fitter.Discount();
        TermStructure.NotePillarsUsed(fitter.Used, inputs);
        fitter.Caveats.ForEach(inputs.Note);
        return curve;
    }
}
