using RiskPipeline.Reporting.Controls;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.PriceVerification;

/// <summary>
/// Values a snapshot's book on independent quotes, and splits the difference by book, netting set, name and quote.
/// </summary>
/// <param name="independent">The independent quotes, which outrank the desk's.</param>
internal sealed class BookComparison(ResultSource snapshot, List<Quote> independent, ParallelOptions threads)
{
    private const string CrossEffects = "(cross effects)";

    // Cross effects below this amount are rounding.
    private const double SmallestListed = 0.5;

    private readonly string _currency = snapshot.Market.Inputs.ReportingCurrency();

    /// <summary>The lines, not yet compared with their tolerances.</summary>
    public List<VerificationLine> Lines()
    {
        var desk = snapshot.Market;
        var marks = ValueChange.Revalue(desk, _currency, threads);
        var overridden = desk.Inputs.Read(PriceOverride.All).Select(row => row.Key).ToHashSet(Names.Comparer);
        var models = overridden.Count == 0
            ? desk
            : desk.Under(OtherMarks.Of(snapshot.Reader, []) with { DropsPriceOverrides = true });
        var ofOverrides = ValueChange.Between(marks, ValueChange.Revalue(models, _currency, threads), _currency)
            .Where(change => change.Difference is { Scope: Scope.Trade, Measure: Measure.Pv })
            .Where(change => overridden.Contains(change.Difference.Id))
            .Select(change => LineOf(VerificationLevel.Trade, change)).ToList();

        var (ofQuotes, withoutBidAndAsk) = CompareQuotes(models);
        var verified = ValueChange.Revalue(models.Under(OtherMarks.Of(snapshot.Reader, independent)), _currency, threads);
        var changes = ValueChange.Between(marks, verified, _currency);
        var unverified = ofQuotes.FindAll(line => line is { Quote: not null, Result: VerificationLine.Unverified });
        var ofBooks = changes.Where(IsOfBook)
            .Select(change => LineOf(VerificationLevel.Book, WithGaps(change, unverified))).ToList();
        var ofNames = ofQuotes.FindAll(line => line.Quote is null);
        var crossEffects = ofBooks.Find(line => line is { Id: Trade.WholeBook, Measure: Measure.Pv })?.Difference
            - ofNames.Concat(ofOverrides).Sum(line => line.Difference);
        List<VerificationLine> lines =
        [
            .. ofBooks,
            TotalReserve(ofNames, withoutBidAndAsk),
            .. changes.Where(change => change.Difference is { Scope: Scope.NettingSet, Measure: Measure.Xva })
                .Select(change => LineOf(VerificationLevel.NettingSet, change)),
            .. ofOverrides,
            .. ofNames,
            .. Math.Abs(crossEffects ?? 0) >= SmallestListed ? [CrossEffectsLine(crossEffects)] : Array.Empty<VerificationLine>(),
            .. ofQuotes.Where(line => line.Quote is not null),
        ];
        return lines.ConvertAll(line => line with { Currency = _currency });
    }

    private static bool IsOfBook(ValueChange change) =>
        change.Difference is { Scope: Scope.Book, Measure: Measure.Pv or Measure.Xva };

    private static VerificationLine LineOf(VerificationLevel level, ValueChange change) =>
        new VerificationLine(level.ToSnakeCase(), change.Difference.Id, change.Difference.Measure)
        {
            Desk = change.Before,
            Independent = change.After,
        }.With(change.Difference);

    private static VerificationLine CrossEffectsLine(double? amount) =>
        new(VerificationLevel.Name.ToSnakeCase(), CrossEffects, Measure.Pv)
        {
            Difference = amount,
            Result = VerificationLine.Information,
        };

    /// <summary>Makes the whole book's line partial if some of the desk's quotes were not verified.</summary>
    private static ValueChange WithGaps(ValueChange change, List<VerificationLine> unverified)
    {
        if (change.Difference.Id != Trade.WholeBook || unverified.Count == 0)
        {
            return change;
        }

        var names = Names.ListFew(unverified.Select(line => line.Id).Distinct());
        var gap = new Caveat(Status.Partial, $"unverified quotes of {names}");
        return change with { Difference = change.Difference.WithCaveats([.. change.Difference.Caveats(), gap]) };
    }

    private static VerificationLine TotalReserve(List<VerificationLine> ofNames, List<Quote> withoutBidAndAsk) =>
        new(VerificationLevel.Book.ToSnakeCase(), Trade.WholeBook, VerificationLine.ReserveMeasure)
        {
            Reserve = ofNames.Sum(line => line.Reserve),
            Result = VerificationLine.Information,
            Status = withoutBidAndAsk.Count == 0 ? Status.Ok : Status.Partial,
            Reason = withoutBidAndAsk.Count == 0
                ? null
                : $"no usable bid and ask for {Names.ListFew(withoutBidAndAsk.Select(quote => quote.Key.Name).Distinct())}",
        };

    private (List<VerificationLine> Lines, List<Quote> WithoutBidAndAsk) CompareQuotes(Evaluator models)
    {
        var trades = new TradeRevaluer(models, snapshot.Reader, _currency, threads);
        var ofNettingSets = models.Inputs.ValueUnits(Scope.NettingSet)
            .SelectMany(unit => models.Evaluate(unit).Reads).ToHashSet();
        ILookup<string, Quote> ReadByName(IEnumerable<Quote> quotes) => quotes
            .Where(quote => !quote.Kind.Family.IsOfEvents)
            .Where(quote => trades.Reads(quote.Key.InputKey) || ofNettingSets.Contains(quote.Key.InputKey))
            .ToLookup(quote => QuoteComparison.NameOf(quote.Key.InputKey));

        var own = ReadByName(snapshot.Reader.Quotes);
        var others = ReadByName(independent);
        var comparisons = own.Concat(others).Select(name => name.Key).Distinct().Order(StringComparer.Ordinal)
            .Select(name => new QuoteComparison(trades, [.. own[name]], [.. others[name]], snapshot.AsOf.Date)).ToList();
        var lines = new List<VerificationLine>[comparisons.Count];
        Parallel.For(0, comparisons.Count, threads, index => lines[index] = comparisons[index].Lines());
        return ([.. lines.SelectMany(ofName => ofName)], [.. comparisons.SelectMany(name => name.WithoutBidAndAsk)]);
    }
}
