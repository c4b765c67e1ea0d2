using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Stress;

/// <summary>
/// Checks a CoCo's stressed value. Terms under which conversion pays more than the bond is worth move it against the news.
/// </summary>
internal static class CoCoStressCheck
{
    /// <summary>A change below this fraction of the notional is treated as having no sign.</summary>
    private const double NegligibleChange = 1e-4;

    /// <summary>
    /// The caveats of a trade's change under a scenario. There are none unless it is a CoCo that its model moves.
    /// </summary>
    public static IEnumerable<Caveat> Caveats(Trade trade, double change, ShockedQuotes shocked, IInputs market)
    {
        if (trade.Type != "coco" || shocked.Moved.ContainsKey(QuoteFamily.CreditEvents.Latest(trade.Name).InputKey)
            || trade.QuoteNames.Any(name => shocked.Moved.ContainsKey(QuoteFamily.BondPrice.Latest(name).InputKey)))
        {
            yield break;
        }

        // This lists +1 for each quote that has risen and -1 for each that has fallen.
        List<int> Moves(QuoteKind? kind, QuoteFamily family, string name) =>
        [
            .. market.Read(family.Latest(name)).Zip(shocked.Moved.GetValueOrDefault(family.Latest(name).InputKey, []))
                .Where(pair => kind is null || pair.First.Kind == kind).Select(pair => Direction(pair.First, pair.Second))
                .Where(direction => direction != 0),
        ];

        var shares = Moves(QuoteKind.SharePrice, QuoteFamily.SharePrice, trade.Name);
        List<int> news =
        [
            .. shares,
            .. Moves(QuoteKind.MarketCap, QuoteFamily.MarketCap, trade.Name),
            .. Moves(QuoteKind.CapitalRatio, QuoteFamily.Accounts, trade.Name),
            .. Moves(null, QuoteFamily.Cds, trade.Name).Select(direction => -direction),
        ];

        // Rates move any bond, so a scenario that shifts them may outweigh the news.
        var priceChange = change / trade.Position;
        var movesRates = Moves(null, QuoteFamily.Rates, trade.Currency).Count > 0;
        if (!movesRates && news.Distinct().ToList() is [var sign] && sign * priceChange < -NegligibleChange)
        {
            var move = sign < 0 ? "raises its price on bad news" : "lowers its price on good news";
            yield return new(Status.Partial, $"the model of {trade.Id} {move}");
        }

        var isQuoted = trade.QuoteNames.Any(name => market.Read(QuoteFamily.BondPrice.Latest(name)).Count > 0);
        if (shares.Count > 0 && !isQuoted && market.Read(QuoteFamily.SharePrice.Earlier(trade.Name)).Count == 0)
        {
            yield return new(Status.Partial, $"{trade.Name} has no earlier share_price, so its shares do not move its assets");
        }
    }

    private static int Direction(Quote before, Quote after)
    {
        if (after.Value != before.Value)
        {
            return Math.Sign(after.Value - before.Value);
        }

        // A shock to a price's spread leaves its value alone.
        return Math.Sign(after.SpreadShiftBp != 0 ? after.SpreadShiftBp : after.SpreadFactor - 1);
    }
}
