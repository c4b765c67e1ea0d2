using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Calibration.Rates;

/// <summary>
/// Builds the curve that discounts a currency's credit trades and securities: from its zero rates, or from its deposits and
/// swaps as the ISDA standard model reads them. Where that model has no rule for the quotes, it is the swap market's curve.
/// </summary>
internal sealed class IsdaCurveStep() : Step<DiscountCurve>("discount-curve", Stage.Calibration)
{
    private const double LargestAcceptedGapBp = 5;

    public override IEnumerable<string> Subjects(IInputs inputs) => inputs.Read(QuoteFamily.Rates.QuotedNames);

    protected override DiscountCurve Run(string subject, IInputs inputs)
    {
        var quotes = CurrencyQuotes.Of(subject, inputs);
        if (new MarketConventions(inputs).DiscountRate(subject) is not null
            || (quotes.ZeroRates.Count > 0 ? quotes.ZeroRates : Instruments(subject, quotes, inputs)) is not { } pillars)
        {
            return inputs.Need<RateCurve>(subject).Curve;
        }

        TermStructure.NotePillarsUsed(pillars, inputs);
        var curve = Fit(subject, pillars.ConvertAll(pillar => pillar.Quote), inputs);
        var outranked = inputs.Read(QuoteFamily.Rates.Latest(subject))
            .Where(quote => quote.Kind != QuoteKind.ZeroRate && quote.Key.Floating is null).ToList();
        if (quotes.ZeroRates.Count > 0 && outranked.Exists(quote => quote.Date == inputs.Date))
        {
            NoteUnused(subject, outranked, curve, inputs);
        }

        return curve;
    }

    /// <summary>The deposits, swaps and OIS on the usual rates, or null if the discount curve rests on anything else.</summary>
    private static List<Pillar>? Instruments(string currency, CurrencyQuotes quotes, IInputs inputs)
    {
        var isStandard = RateConventions.AreKnownFor(currency) && inputs.Read(RateConvention.Of(currency)).Count == 0
            && quotes.Overnight is not { Bases: [_, ..] };
        var usual = quotes.Main is { } main && main.Rate == new MarketConventions(inputs).Usual(currency)
            && (main.Has(QuoteKind.SwapRate) || !main.Has(QuoteKind.FraRate))
            ? main
            : null;
        var needsOtherCurve = usual is null && quotes.Main?.Reach > (quotes.Overnight?.Reach ?? default);
        if (!isStandard || needsOtherCurve)
        {
            return null;
        }

        List<Pillar> pillars = [.. quotes.Overnight?.Outrights ?? [], .. usual?.Outrights ?? []];
        pillars.RemoveAll(pillar => pillar.Quote.Kind == QuoteKind.FraRate);
        return pillars.Exists(pillar => pillar.Quote.Kind == QuoteKind.ZeroRate) ? null : pillars;
    }

    private static DiscountCurve Fit(string currency, List<Quote> used, IInputs inputs) =>
        RateCurves.Fit(inputs.Date, used, () => RateConventions.For(currency) with { Calendar = inputs.IsdaCalendar(currency) });

    /// <summary>
    /// Notes that zero rates were preferred to the day's deposits and swaps, and flags the curve if the two disagree.
    /// </summary>
    private static void NoteUnused(string currency, List<Quote> instruments, DiscountCurve curve, IInputs inputs)
    {
        var choice = $"{currency} is discounted on its zero rates, not on its other rates";
        var bootstrapped = inputs.Attempt(currency, attempt => OnInstruments(currency, instruments, attempt)).Value;
        var gapBp = 1e4 * bootstrapped?.Times.Max(time => Math.Abs(bootstrapped.ZeroRate(time) - curve.ZeroRate(time)));
        if (gapBp > LargestAcceptedGapBp)
        {
            inputs.Note(Status.Repaired, Invariant($"{choice}, which differ from them by up to {gapBp:0} bp"));
        }
        else
        {
            inputs.Note(Status.Ok, choice);
        }
    }

    private static DiscountCurve OnInstruments(string currency, List<Quote> instruments, IInputs inputs)
    {
        var conventions = new MarketConventions(inputs);
        var sorter = new RateQuoteSorter(currency, inputs.Date, conventions);
        var quotes = sorter.Sort([.. sorter.Outrights(instruments, areZeroRates: false)], bases: []);
        return new RateCurveFitter(inputs.Date, quotes, conventions, todaysFixing: _ => null).Discount().Curve;
    }
}
