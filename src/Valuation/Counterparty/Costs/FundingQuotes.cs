using RiskPipeline.Quant.Counterparty.Costs;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty.Costs;

/// <summary>Reads our borrowing and lending spreads.</summary>
internal static class FundingQuotes
{
    private const double BasisPoint = 1e-4;

    // A spread without a tenor stands at this one, which makes no difference if it is the only point.
    private static readonly Tenor DefaultTenor = Tenor.OfYears(5);

    /// <summary>Whether any currency has funding spreads. If none has, the book has no funding figures.</summary>
    public static bool Exist(IInputs inputs) => inputs.Read(QuoteFamily.Funding.QuotedNames).Count > 0;

    /// <summary>A netting set is funded in its own currency if that has spreads, or else in the reporting currency.</summary>
    public static string CurrencyOf(NettingSet row, IInputs inputs) =>
        inputs.Read(QuoteFamily.Funding.Latest(row.Currency)).Count > 0 ? row.Currency : inputs.ReportingCurrency();

    public static FundingSpreads Spreads(string currency, IInputs inputs)
    {
        var borrowing = Curve(QuoteKind.BorrowingSpread, currency, inputs);
        var lending = Curve(QuoteKind.LendingSpread, currency, inputs);
        if ((borrowing ?? lending) is not { } either)
        {
            throw new UnusableInputException($"{currency} has no {QuoteKind.BorrowingSpread} or {QuoteKind.LendingSpread} quote");
        }

        if (borrowing is null || lending is null)
        {
            var missing = borrowing is null ? QuoteKind.BorrowingSpread : QuoteKind.LendingSpread;
            inputs.Note(Status.Repaired, $"{currency} has no {missing}, so we borrow and lend at one spread");
        }

        return new(borrowing ?? either, lending ?? either);
    }

    private static DiscountCurve? Curve(QuoteKind kind, string currency, IInputs inputs)
    {
        IEnumerable<Pillar> PillarsOf(IEnumerable<Quote> quotes) =>
            from quote in quotes
            let maturity = (quote.Key.Tenor ?? DefaultTenor).After(inputs.Date)
            where quote.Kind == kind && maturity > inputs.Date
            group quote by maturity into alike
            orderby alike.Key
            select new Pillar(alike.Key, alike.Newest()!);

        var pillars = new TermStructure(QuoteFamily.Funding, currency, PillarsOf, inputs) { MovesByDifference = true }.Pillars();
        TermStructure.NotePillarsUsed(pillars, inputs);
        if (pillars.Count == 0)
        {
            return null;
        }

        var spreads = DiscountCurve.FromZeroRates(
            inputs.Date,
            pillars.ConvertAll(pillar => inputs.Date.YearsUntil(pillar.Maturity)),
            pillars.ConvertAll(pillar => BasisPoint * pillar.Quote.Value));
        if (pillars.Select(pillar => pillar.Quote.Key.Floating).Distinct().ToList() is not [var floating])
        {
            throw new UnusableInputException($"{currency}'s {kind} is quoted over several rates; withdraw all but one");
        }

        return floating is null ? spreads : spreads.Plus(BasisOverDiscounting(floating, currency, inputs));
    }

    /// <summary>The spread of a rate's curve over the discount curve, for funding that is quoted over that rate.</summary>
    private static DiscountCurve BasisOverDiscounting(string floating, string currency, IInputs inputs)
    {
        var conventions = new MarketConventions(inputs);
        var rate = conventions.Rate(floating, currency) ?? conventions.Rate(floating, currency, months: 0)!;
        return RateCurve.Projection(rate, inputs.Date, inputs).Plus(inputs.Need<RateCurve>(currency).Curve, multiple: -1);
    }
}
