using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Options;
using RiskPipeline.Quant.ReducedForm;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

/// <summary>
/// The lognormal volatility of a name's or an index's five-year spread: from options, else its entity row, else its history.
/// Strikes and forwards are spreads, as decimals.
/// </summary>
public sealed class SpreadVolatility(string name, IInputs inputs)
{
    private const int MinimumReturns = 20;

    private readonly List<Pillar> _quotes =
        new TermStructure(QuoteFamily.CdsOptions, name, quotes => Expiries(quotes, inputs), inputs).Pillars();

    public static Column Setting { get; } = Column.NotNegative("spread_vol_pct");

    /// <summary>The last quoted expiry, or else a year from now.</summary>
    public DateOnly Horizon => _quotes is [.., var last] ? last.Maturity : inputs.Date.AddYears(1);

    /// <summary>A single name's volatility at the money. It is linear between quoted expiries, and flat beyond them.</summary>
    public double At(DateOnly expiry) => At(expiry, AtTheMoney);

    /// <summary>The volatility at an expiry and a strike. A quote without a strike counts as struck at the forward.</summary>
    public double At(DateOnly expiry, double strike, double forward) => At(expiry, (_, smile) => smile.At(strike, forward));

    /// <summary>Notes if a strike is far outside those that are quoted for the expiries on either side of an option's.</summary>
    public void NoteFarStrike(DateOnly expiry, double strike, double forward)
    {
        double Distance(double quotedStrike) => Math.Abs(Math.Log(strike / quotedStrike));
        var distance = _quotes.Count == 0
            ? Distance(forward)
            : Interpolated(expiry, (_, smile) => Distance(smile.NearestQuoted(strike, forward)));
        inputs.NoteVolatilityStrike(name, distance, At(expiry, strike, forward), inputs.Date.YearsUntil(expiry));
    }

    /// <summary>
    /// The single volatility for a model that takes only one: the quotes at the money interpolated at one year, else the stated
    /// one, else null.
    /// </summary>
    public double? OverOneYear()
    {
        TermStructure.NotePillarsUsed(_quotes, inputs);
        return _quotes.Count > 0
            ? Interpolated(inputs.Date.AddYears(1), AtTheMoney)
            : inputs.Entity(name)?.Cells.Fraction(Setting);
    }

    // An expiry is rolled as a trade's is, so that an option at a quoted expiry takes that quote.
    private static IEnumerable<Pillar> Expiries(IEnumerable<Quote> quotes, IInputs inputs) => quotes
        .NewestBy(quote => (
            Expiry: BusinessCalendar.WeekendsOnly.Following(quote.Key.Tenor!.Value.After(inputs.Date)), quote.Key.Strike))
        .Where(point => point.Pillar.Expiry > inputs.Date).Select(point => new Pillar(point.Pillar.Expiry, point.Quote));

    private double At(DateOnly expiry, Func<DateOnly, VolatilitySmile, double> ofQuotedExpiry)
    {
        if (_quotes.Count == 0)
        {
            return StatedVolatility() ?? RealisedVolatility() ?? throw new UnusableInputException(
                $"{name} has no {QuoteKind.CdsVolatility} up to {inputs.Date.ToIso()}, no {Setting.Name} in its entity row, "
                + $"and fewer than {MinimumReturns} moves of its 5Y spread in the last year");
        }

        TermStructure.NotePillarsUsed(_quotes, inputs);
        inputs.NoteVolatilityTerm(
            $"{name}'s spread volatilities",
            inputs.Date.YearsUntil(expiry),
            inputs.Date.YearsUntil(_quotes[0].Maturity),
            inputs.Date.YearsUntil(Horizon));
        return Interpolated(expiry, ofQuotedExpiry);
    }

    /// <summary>Takes one value from the smile of each quoted expiry, and interpolates between them.</summary>
    private double Interpolated(DateOnly expiry, Func<DateOnly, VolatilitySmile, double> ofQuotedExpiry)
    {
        var points =
            from pillar in _quotes
            group (pillar.Quote.Key.Strike / 1e4, pillar.Quote.Value / 100) by pillar.Maturity into quoted
            select ((double)quoted.Key.DayNumber, ofQuotedExpiry(quoted.Key, new([.. quoted])));
        return LinearInterpolation.At(points, expiry.DayNumber);
    }

    /// <summary>The quote without a strike or, if there is none, the smile at the forward of a five-year CDS.</summary>
    private double AtTheMoney(DateOnly expiry, VolatilitySmile smile)
    {
        if (smile.Points.Where(point => point.Strike is null).ToList() is [var atTheMoney])
        {
            return atTheMoney.Volatility;
        }

        var credit = new ReferenceName(name, inputs);
        var option = new CdsOption(IsPayer: true, expiry, CdsDates.Maturity(expiry, Tenor.OfYears(5)), Strike: 1);
        var forward = option.ForwardSpread(inputs.Need<CreditCurve>(credit.Subject), inputs.Need<DiscountCurve>(credit.Currency));
        return smile.At(forward, forward);
    }

    private double? StatedVolatility() =>
        NoteSource(inputs.Entity(name)?.Cells.Fraction(Setting), Status.Ok, $"its {Setting.Name}");

    /// <summary>
    /// The realised volatility of the 5Y spread s over the last year: sqrt(sum(ln(s[i] / s[i-1])^2) / years). It uses earlier
    /// dates only, so that a tick does not move it.
    /// </summary>
    private double? RealisedVolatility()
    {
        var isIndex = inputs.IsIndex(name);
        var spreads = isIndex
            ? inputs.Read(QuoteFamily.Index.Latest(name)).Where(quote => quote.Kind == QuoteKind.IndexSpread)
            : new ReferenceName(name, inputs).CdsQuotes.Where(quote => quote.IsSpread);

        // An index series is often quoted by its maturity date.
        var keys = spreads.Select(quote => quote.Key)
            .Where(key => key.Tenor == Tenor.OfYears(5) || (isIndex && key.Tenor?.Date is not null))
            .Select(key => key.Identity());
        var lastYear = inputs.Read((isIndex ? QuoteFamily.Index : QuoteFamily.Cds).History(name))
            .Where(quote => quote.Date >= inputs.Date.AddYears(-1))
            .ToLookup(quote => quote.Key.Identity());
        var longestSeries = keys.Order(StringComparer.Ordinal).Select(key => lastYear[key]).MaxBy(quotes => quotes.Count());
        List<Quote> series = [.. longestSeries ?? []];
        if (series.Count <= MinimumReturns)
        {
            return null;
        }

        var squares = series.Zip(series.Skip(1), (before, after) => Math.Pow(Math.Log(after.Value / before.Value), 2)).Sum();
        var volatility = Math.Sqrt(squares / series[0].Date.YearsUntil(series[^1].Date));
        return NoteSource(volatility, Status.Repaired, $"its last {series.Count} 5Y spreads");
    }

    private double? NoteSource(double? volatility, Status status, string source)
    {
        if (volatility is not null)
        {
            inputs.Note(status, $"{name} has no {QuoteKind.CdsVolatility}, so its spread volatility is from {source}");
        }

        return volatility;
    }
}
