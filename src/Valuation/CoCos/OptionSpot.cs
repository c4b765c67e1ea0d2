using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Options;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>
/// The share price against which a bank's option quotes are read. Sensitivities and stresses hold it, so that a move of the
/// shares alone leaves their volatility where it is, even if that is quoted as the price of a put.
/// </summary>
internal sealed record OptionSpot(double SharePrice) : IPriceAnchor
{
    /// <summary>The longest time to expiry of the name's option quotes, in years, or 0 if none is unexpired.</summary>
    public static double LongestExpiry(string name, IInputs inputs) =>
        inputs.Read(QuoteFamily.EquityOptions.Latest(name)).Select(quote => quote.YearsToExpiry(inputs.Date)).Append(0).Max();

    /// <summary>The shares' at-the-money volatility to a horizon in years, or to the longest expiry if that is shorter.</summary>
    public static double Volatility(string name, double horizon, IInputs inputs)
    {
        var spot = inputs.Need<OptionSpot>(name).SharePrice;
        var rates = inputs.Need<DiscountCurve>(new ReferenceName(name, inputs).Currency);
        return new QuotedShare(name, rates, inputs, spot)
            .Volatility(strike: spot, Math.Min(horizon, LongestExpiry(name, inputs)));
    }
}

/// <summary>Captures a name's share price before any shift.</summary>
internal sealed class OptionSpotStep() : Step<OptionSpot>("option-spot", Stage.Valuation)
{
    protected override OptionSpot Run(string subject, IInputs inputs) =>
        new(inputs.Required(QuoteKind.SharePrice, subject).Value);
}
