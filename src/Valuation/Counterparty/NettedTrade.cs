using RiskPipeline.Shared.Book;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>A trade of a netting set, with its value.</summary>
/// <param name="FxRate">The price of its currency in the netting set's.</param>
internal sealed record NettedTrade(Trade Trade, TradeValue Value, double FxRate)
{
    public double Pv => FxRate * Value.Pv;
}
