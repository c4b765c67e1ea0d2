using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Calibration.Firms;

/// <summary>Looks for splits that a history of share prices was not adjusted for, since they would be read as crashes.</summary>
internal static class ShareSplits
{
    /// <summary>
    /// Adds a caveat for each overnight price move that is as large as a split and that the market cap does not confirm.
    /// </summary>
    /// <param name="prices">The share prices, oldest first.</param>
    public static void Note(string name, IReadOnlyList<Quote> prices, IInputs inputs)
    {
        foreach (var (before, after) in prices.Zip(prices.Skip(1)))
        {
            var move = after.Value / before.Value;
            var isNextDay = after.Date <= BusinessCalendar.WeekendsOnly.AddBusinessDays(before.Date, 2);
            if (isNextDay && ShareSplit.IsAsLarge(move) && !MarketCapAgrees(name, before.Date, after.Date, move, inputs))
            {
                inputs.Note(
                    Status.Repaired,
                    Invariant($"{after.Key} moved by a factor of {move:0.##} on {after.Date.ToIso()}, as at a split: ")
                    + "adjust the earlier prices, or confirm the move with the market_cap of both days");
            }
        }
    }

    /// <summary>Whether the market cap moved roughly as the price did. A split leaves the market cap unchanged.</summary>
    private static bool MarketCapAgrees(string name, DateOnly from, DateOnly to, double priceMove, IInputs inputs)
    {
        var caps = inputs.Read(QuoteFamily.MarketCap.History(name));
        double? On(DateOnly date) => caps.Where(cap => cap.Date == date).Newest()?.Value;
        return On(to) / On(from) is { } capMove && !ShareSplit.IsAsLarge(capMove / priceMove);
    }
}
