using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>Warns a sender of the quotes that are not used because another of the same date takes precedence.</summary>
internal static class OutrankedQuotes
{
    private const string Heading = "quotes that are outranked";

    // The kinds in each list compete for one pillar, and the last takes precedence.
    private static readonly QuoteKind[][] CompetingKinds =
    [
        [QuoteKind.HazardRate, QuoteKind.CdsSpread, QuoteKind.CdsQuotedSpread, QuoteKind.CdsUpfront],
        [QuoteKind.IndexSpread, QuoteKind.IndexPrice],
        [QuoteKind.BaseCorrelation, QuoteKind.TrancheSpread, QuoteKind.TrancheUpfront],
        [QuoteKind.FxForwardRate, QuoteKind.FxForwardPoints],
        [QuoteKind.BookEquity, QuoteKind.TotalDebt],
    ];

    // A curve is built wholly from one of these kinds, or wholly from the other kinds of its family.
    private static readonly QuoteKind[] CurveKinds =
        [QuoteKind.ZeroRate, QuoteKind.CapNormalVolatility, QuoteKind.SwaptionNormalVolatility];

    /// <param name="incoming">The batch's quotes of one market and date, with their precedence.</param>
    /// <param name="stored">The quotes of that market and date that were stored before.</param>
    public static void Report(List<Arrival> incoming, List<Quote> stored, BookSettings settings)
    {
        if (incoming.Count == 0 || (stored.Count == 0 && AreOfOneKindAndSource(incoming)))
        {
            return;
        }

        List<Quote> all = [.. stored, .. incoming.Select(arrival => arrival.Quote)];
        var curveWinner = Array.Find(CurveKinds, kind => kind.Family == all[0].Kind.Family) is { } preferred
            ? all.Where(quote => quote.Key.Floating is null).Newest(preferred)
            : null;
        var byTenor = all.ToLookup(quote => quote.Key.Tenor);
        foreach (var sameKey in incoming.GroupBy(arrival => arrival.Key.Identity))
        {
            var key = sameKey.First().Quote.Key;
            var kinds = Array.Find(CompetingKinds, competing => competing.Contains(key.Kind)) ?? [key.Kind];
            var isOfOtherForm = curveWinner is not null && key.Floating is null
                && CurveKinds.Contains(curveWinner.Kind) != CurveKinds.Contains(key.Kind);
            var winner = isOfOtherForm
                ? curveWinner!
                : byTenor[key.Tenor].Where(other => kinds.Contains(other.Kind) && IsSamePillar(key, other.Key)).Newest(kinds)!;
            var isWinnerIncoming = winner.Precedence.Arrival >= incoming[0].Quote.Precedence.Arrival;
            foreach (var arrival in sameKey)
            {
                var quote = arrival.Quote;

                // No warning is due if the same source's next tick replaces a quote, or comes after the close.
                var isOwnSuccessor = winner.Kind == key.Kind && Names.Match(winner.Source, quote.Source);
                if (!isOwnSuccessor || !(isWinnerIncoming || StraddleTheClose(quote, winner, settings)))
                {
                    arrival.Source.CountInWarning(Heading, arrival.Line, $"{key}, by {Describe(winner)}");
                }
            }
        }
    }

    // Such quotes can only replace each other.
    private static bool AreOfOneKindAndSource(List<Arrival> incoming)
    {
        var first = incoming[0].Quote;
        return incoming.TrueForAll(arrival => arrival.Quote.Kind == first.Kind && arrival.Quote.Source == first.Source);
    }

    // A blank currency or clause means the entity's, which is as a rule the one that others state.
    private static bool IsSamePillar(QuoteKey key, QuoteKey other) =>
        (key.DetachPct, key.Strike, key.Tier, key.Floating) == (other.DetachPct, other.Strike, other.Tier, other.Floating)
        && (key.Currency ?? other.Currency) == (other.Currency ?? key.Currency)
        && (key.DocClause ?? other.DocClause) == (other.DocClause ?? key.DocClause);

    private static bool StraddleTheClose(Quote early, Quote late, BookSettings settings) =>
        settings.Close?.UtcTimeOn(early.Date) is { } close && early.UtcTime <= close && late.UtcTime > close;

    private static string Describe(Quote quote) => quote.Key
        + (quote.Source is null ? "" : $" from {quote.Source}")
        + (quote.Time is { } time ? FormattableString.Invariant($" at {time:HH:mm:ss} UTC") : "");
}
