using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Calibration.Credit;

/// <summary>The quotes, recovery, rates and conventions to which one credit curve of a surviving name is fitted.</summary>
internal sealed record CdsMarket(IReadOnlyList<CdsQuote> Quotes, double Recovery, DiscountCurve Rates, CdsConventions Conventions)
{
    /// <summary>Reads the market of a name's curve. It fails if the name has defaulted or has no unexpired quote.</summary>
    public static CdsMarket Of(string subject, IInputs inputs)
    {
        var name = new ReferenceName(subject, inputs);
        if (name.Default() is { } creditEvent)
        {
            throw new UnusableInputException($"{name.Name} defaulted on {creditEvent.Date.ToIso()} and has no curve");
        }

        DateOnly MaturityOf(Quote quote) => quote.Kind == QuoteKind.HazardRate
            ? quote.Key.Tenor!.Value.After(inputs.Date)
            : CdsDates.Maturity(inputs.Date, quote.Key.Tenor!.Value);

        // A curve is made wholly of hazard rates or wholly of CDS. The newer form wins, and on a tie the CDS.
        var hasHazardRates = name.CdsQuotes
            .Newest(QuoteKind.HazardRate, QuoteKind.CdsSpread, QuoteKind.CdsQuotedSpread, QuoteKind.CdsUpfront)
            ?.Kind == QuoteKind.HazardRate;
        IEnumerable<Pillar> PillarsOf(IEnumerable<Quote> quotes) => name.OnCurve(quotes)
            .Where(quote => (quote.Kind == QuoteKind.HazardRate) == hasHazardRates)
            .NewestBy(MaturityOf, QuoteKind.CdsSpread, QuoteKind.CdsQuotedSpread, QuoteKind.CdsUpfront)
            .Where(latest => latest.Pillar > inputs.Date)
            .Select(latest => new Pillar(latest.Pillar, latest.Quote));

        if (!name.CdsQuotes.Any(quote => MaturityOf(quote) > inputs.Date))
        {
            throw new UnusableInputException(WhyUnquoted(name, inputs));
        }

        var currency = name.Quoted.Currency ?? name.Currency;
        var quoting = new SpreadQuoting(
            name.StandardRecovery, name.Recovery, inputs.Need<DiscountCurve>(currency), inputs.CdsConventions(currency));
        var pillars = new TermStructure(QuoteFamily.Cds, name.Key.Issuer, PillarsOf, inputs)
        {
            Level = pillar => hasHazardRates ? pillar.Quote.Value : quoting.Spread(Price(pillar)),
        }.Pillars();

        TermStructure.NotePillarsUsed(pillars, inputs);
        NoteSubstitutes(name, inputs);
        if (quoting.StandardRecovery != quoting.ExpectedRecovery
            && pillars.Exists(pillar => pillar.Quote.Kind == QuoteKind.CdsQuotedSpread))
        {
            var standard = Invariant($"{quoting.StandardRecovery:0.#%}");
            inputs.Note(Status.Ok, $"{name.Name}'s quoted spreads are converted at the standard recovery of {standard}");
        }

        var prices = hasHazardRates
            ? ParSpreads(pillars, quoting)
            : pillars.ConvertAll(pillar => quoting.ForFit(Price(pillar), pillar.Quote));
        return new(prices, quoting.ExpectedRecovery, quoting.Rates, quoting.Conventions);
    }

    public CreditCurve Fit() => CreditCurve.Bootstrap(Quotes, Recovery, Rates, Conventions);

    /// <summary>The largest absolute error with which a curve reprices the quotes, as a decimal spread.</summary>
    public double WorstRepricingError(CreditCurve curve) =>
        Quotes.Max(quote => Math.Abs(quote.RepricingError(curve, Rates, Conventions)));

    /// <summary>
    /// The par spreads of a curve whose hazard rates each hold up to their pillar. Fitting them gives that curve back, and a
    /// scenario moves them as it would quoted ones.
    /// </summary>
    private static List<CdsQuote> ParSpreads(List<Pillar> hazardRates, SpreadQuoting quoting)
    {
        // The bootstrap needs a spread above 0. This one is worth a tenth of a cent a year on a million.
        const double MinimumHazardRate = 1e-9;
        var today = quoting.Rates.Today;
        var curve = new CreditCurve(
            today,
            hazardRates.ConvertAll(pillar => today.YearsUntil(pillar.Maturity)),
            hazardRates.ConvertAll(pillar => Math.Max(pillar.Quote.Value / 100, MinimumHazardRate)),
            quoting.ExpectedRecovery);
        return hazardRates.ConvertAll<CdsQuote>(pillar =>
        {
            var schedule = new CdsSchedule(today, pillar.Maturity, quoting.Conventions);
            var spread = IsdaCdsPricer.Legs(schedule, curve, quoting.Rates).ParSpread(schedule, quoting.Rates);
            var moved = spread * pillar.Quote.SpreadFactor + pillar.Quote.SpreadShiftBp / 1e4;
            return new ParSpreadQuote(pillar.Maturity, moved) { Label = pillar.Quote.Key.Tenor.ToString() };
        });
    }

    /// <summary>Converts a stored quote, in basis points or percent, to the library's quote in decimals.</summary>
    private static CdsQuote Price(Pillar pillar)
    {
        var (maturity, quote) = pillar;
        var coupon = quote.Key.CouponBp / 1e4 ?? 0;
        var label = quote.Key.Tenor.ToString();
        if (quote.Kind == QuoteKind.CdsSpread)
        {
            return new ParSpreadQuote(maturity, quote.Value / 1e4) { Label = label };
        }

        return quote.Kind == QuoteKind.CdsQuotedSpread
            ? new QuotedSpreadQuote(maturity, quote.Value / 1e4, coupon) { Label = label }
            : new UpfrontQuote(maturity, quote.Value / 100, coupon) { Label = label };
    }

    /// <summary>
    /// Adds a caveat for each of the tier, currency and restructuring clause for which another curve stands in.
    /// </summary>
    private static void NoteSubstitutes(ReferenceName name, IInputs inputs)
    {
        if (name.IsTierAssumed)
        {
            inputs.Note(Status.Ok, $"{name.Name} is quoted only as {name.Tier}");
        }

        if (name.Quoted.Currency is { } currency && currency != name.Currency)
        {
            inputs.Note(
                Status.Repaired,
                $"{name.Name} has no {name.Currency} quotes, so its {currency} curve is used without a quanto adjustment");
        }

        if (name.Quoted.DocClause is { } clause && clause != name.DocClause)
        {
            inputs.Note(Status.Repaired, $"{name.Name} has no {name.DocClause} quotes, so its {clause} curve is used");
        }
    }

    /// <summary>Explains why a name has no quote from which to build the requested curve.</summary>
    private static string WhyUnquoted(ReferenceName name, IInputs inputs)
    {
        if (name.Key.After is { } after)
        {
            return $"{name.Name} defaulted on {after.AddDays(-CreditEvent.LookBackDays).ToIso()}, before the contract's "
                + $"{CreditEvent.LookBackDays}-day look-back, and has no CDS quotes since {after.ToIso()}";
        }

        if (name.CdsQuotes.Count > 0)
        {
            return $"{name.Name} has no CDS quotes that have not expired";
        }

        var otherTiers = name.QuotedCurves().Select(curve => curve.Tier).Distinct().ToList();
        return otherTiers.Count == 0
            ? $"{name.Name} has no CDS quotes"
            : $"{name.Name} has no CDS quotes of the tier {name.Tier}, only of {Names.ListFew(otherTiers)}; "
                + "set tier in the trade, or in its row of the entities table";
    }
}
