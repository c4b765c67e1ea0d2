using RiskPipeline.Reporting.Provenance;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.PriceVerification;

/// <summary>
/// Compares the desk's quotes of one name with the independent ones, in money, and finds their bid-offer reserve.
/// </summary>
/// <param name="desk">The desk's quotes of the name that the book reads.</param>
/// <param name="independent">The independent quotes of the name that it would read.</param>
internal sealed class QuoteComparison(TradeRevaluer trades, List<Quote> desk, List<Quote> independent, DateOnly date)
{
    private static readonly string QuoteLevel = VerificationLevel.Quote.ToSnakeCase();

    /// <summary>The desk's quotes that trades depend on, and that have no bid and ask from either side.</summary>
    public List<Quote> WithoutBidAndAsk { get; } = [];

    /// <summary>The name under which quotes are compared. A pair and its inverse have the same.</summary>
    public static string NameOf(InputKey inputKey) => QuoteChoice.RivalInputKeys(inputKey)[0].Subject;

    /// <summary>The name's line, followed by a line for each quote. Those add up to it.</summary>
    public List<VerificationLine> Lines()
    {
        var lines = new List<VerificationLine>();
        var unmatched = desk.ToList();
        var applied = new List<Quote>();
        var changeSoFar = 0.0;
        Figure? nameChange = null;

        // Each quote is moved on top of those before it, shortest first. A mix that fits no curve passes its part to the next.
        foreach (var quote in QuoteText.InOrder(independent, quote => quote, date))
        {
            var counterpart = unmatched.Where(own => IsSamePillar(own.Key, quote.Key)).MaxBy(own => own.Kind == quote.Kind);
            unmatched.RemoveAll(own => ReferenceEquals(own, counterpart));
            var isComparable = counterpart?.Kind == quote.Kind && Names.Match(counterpart.Key.Name, quote.Key.Name);
            var line = LineOf(quote) with { Desk = isComparable ? counterpart!.Value : null, Independent = quote.Value };
            if (trades.Reads(quote.Key.InputKey))
            {
                applied.Add(quote);
                nameChange = trades.Change(applied);
                line = line.With(nameChange with { Value = nameChange.Value - changeSoFar });
                changeSoFar = nameChange.Value ?? changeSoFar;
            }
            else
            {
                line = line with { Result = VerificationLine.XvaOnly };
            }

            // A vendor's file has tiers and tenors that the book does not use.
            if (counterpart is not null || line.Difference != 0)
            {
                lines.Add(line with { Reserve = counterpart is null ? null : Reserve(counterpart, isComparable ? quote : null) });
            }
        }

        lines.AddRange(QuoteText.InOrder(unmatched, quote => quote, date).Select(own =>
            LineOf(own) with { Desk = own.Value, Result = VerificationLine.Unverified, Reserve = Reserve(own, other: null) }));
        return lines.Count == 0 ? [] : [NameLine(lines, nameChange), .. lines];
    }

    private static VerificationLine LineOf(Quote quote)
    {
        var key = quote.Key;
        string?[] terms = [key.Tenor?.ToString(), QuoteText.Terms(key), key.Currency, key.Kind.Name];
        return new(QuoteLevel, key.Name, Measure.Pv) { Quote = string.Join(' ', terms.OfType<string>()) };
    }

    private static VerificationLine NameLine(List<VerificationLine> lines, Figure? change)
    {
        var unverified = lines.FindAll(line => line.Result == VerificationLine.Unverified);
        var name = new VerificationLine(VerificationLevel.Name.ToSnakeCase(), lines[0].Id, Measure.Pv)
        {
            Reserve = lines.Exists(line => line.Reserve is not null) ? lines.Sum(line => line.Reserve) : null,
        };
        if (change is null)
        {
            return name with { Result = unverified.Count > 0 ? VerificationLine.Unverified : VerificationLine.XvaOnly };
        }

        Caveat[] gaps = unverified.Count == 0
            ? []
            : [new(Status.Partial, $"no independent quote for {Names.ListFew(unverified.Select(line => line.Quote!))}")];
        return name.With(change.WithCaveats([.. change.Caveats(), .. gaps]));
    }

    // A blank currency or clause means the entity's, which is as a rule the one that a vendor states.
    private static bool IsSamePillar(QuoteKey own, QuoteKey other)
    {
        var family = own.Kind.Family;
        var kindsCompete = family == QuoteFamily.Cds || family == QuoteFamily.Index || family == QuoteFamily.Tranches;
        return (own.Kind == other.Kind || (kindsCompete && family == other.Kind.Family))
            && (own.Tenor, own.Floating) == (other.Tenor, other.Floating)
            && (own.DetachPct, own.Strike) == (other.DetachPct, other.Strike)
            && (own.Tier ?? Tier.Senior) == (other.Tier ?? Tier.Senior)
            && (own.Currency ?? other.Currency) == (other.Currency ?? own.Currency)
            && (own.DocClause ?? other.DocClause) == (other.DocClause ?? own.DocClause);
    }

    /// <summary>
    /// Reserve = |PV(mark + h) - PV(mark - h)| / 2 over all trades, where h is half the quote's bid-ask spread, or else half the
    /// independent quote's.
    /// </summary>
    private double? Reserve(Quote own, Quote? other)
    {
        // Recoveries and model parameters are estimates, which nobody bids for.
        var family = own.Kind.Family;
        if (!trades.Reads(own.Key.InputKey) || family == QuoteFamily.Recovery || family == QuoteFamily.RateModel)
        {
            return null;
        }

        var halfSpread = (own.Ask - own.Bid ?? other?.Ask - other?.Bid) / 2;
        double? ChangeAt(double value) => trades.Change([own with { Value = value }]).Value;
        if (halfSpread is { } h && ChangeAt(own.Value + h) - ChangeAt(own.Value - h) is { } range)
        {
            return Math.Abs(range) / 2;
        }

        WithoutBidAndAsk.Add(own);
        return null;
    }
}
