using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Options;

/// <summary>The inputs of Black's formula for a name's shares: their forward prices and quoted volatilities.</summary>
/// <param name="price">The share price against which the option quotes are read, if it is not the latest.</param>
internal sealed class QuotedShare(string name, DiscountCurve rates, IInputs inputs, double? price = null)
{
    private readonly double _price = price ?? inputs.Required(QuoteKind.SharePrice, name).Value;

    /// <summary>The forward price S × exp(-q × T) / P(T), with share price S, dividend yield q and discount factor P.</summary>
    public double Forward(DateOnly date) =>
        _price * Math.Exp(-inputs.DividendYield(name, _price) * inputs.Date.YearsUntil(date)) / rates.DiscountFactor(date);

    /// <summary>A European option on the forward. The caller must still set its volatility.</summary>
    public BlackTrade Option(bool isCall, double strike, DateOnly expiry) => new(
        new(FactorKind.Share, Names.Key(name)), rates, isCall, Forward(expiry), strike, Volatility: 0,
        inputs.Date.YearsUntil(expiry));

    /// <summary>The volatility at a strike and an expiry. A quote without a strike is at today's share price.</summary>
    public double Volatility(double strike, double years)
    {
        var quotes = inputs.Read(QuoteFamily.EquityOptions.Latest(name)).Where(quote => Years(quote) > 0)
            .NewestBy(quote => (Years: Years(quote), Strike: quote.Key.Strike ?? _price), QuoteKind.PutPrice);
        if (quotes.Count == 0)
        {
            throw new UnusableInputException(
                $"{name} has no {QuoteKind.EquityVolatility} or {QuoteKind.PutPrice} up to {inputs.Date.ToIso()}");
        }

        inputs.NoteQuotesUsed(quotes.Select(point => point.Quote));
        var points = quotes.Select(point => (point.Pillar.Years, point.Pillar.Strike, ImpliedVolatility(point.Quote)));
        return new BlackVolatilities(name, [.. points]).At(strike, years, inputs);
    }

    /// <summary>The price of a quoted put if its volatility were higher. One that has expired stays as it is.</summary>
    public double PutAtHigherVolatility(Quote put, double by) =>
        Years(put) > 0 ? (PutOf(put) with { Volatility = ImpliedVolatility(put) + by }).Value : put.Value;

    private BlackTrade PutOf(Quote quote) => Option(isCall: false, quote.Key.Strike!.Value, quote.Expiry(inputs.Date));

    private double Years(Quote quote) => quote.YearsToExpiry(inputs.Date);

    /// <summary>A quote's Black volatility as a fraction: either as quoted, or implied from the price of a put.</summary>
    private double ImpliedVolatility(Quote quote)
    {
        if (quote.Kind == QuoteKind.EquityVolatility)
        {
            return quote.Value / 100;
        }

        var fittedPut = inputs.Attempt(quote.Key.ToString(), _ => PutOf(quote).FittedTo(quote.Value));
        return inputs.Inherit(fittedPut).Volatility;
    }
}
