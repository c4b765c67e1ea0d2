using RiskPipeline.Shared.Book;

namespace RiskPipeline.Valuation.Trades;

/// <summary>The columns of any option.</summary>
internal static class OptionColumns
{
    public static Column OptionType { get; } = Column.Choice("option_type", "call", "put", "payer", "receiver");

    public static Column Expiry { get; } = Column.Date("expiry");

    /// <summary>Refuses the option types of other trades.</summary>
    public static void CheckType(Trade trade, string first, string second) => CellException.ThrowIf(
        trade.Cells.RequiredText(OptionType) is var type && type != first && type != second,
        OptionType,
        $"is '{trade.Cells.Text(OptionType)}'; expected {first} or {second}");

    public static void CheckExpiry(Trade trade)
    {
        CellException.ThrowIf(trade.Cells.Date(Expiry) < trade.TradeDate, Expiry, "is before the trade date");
        CellException.ThrowIf(trade.Cells.Date(Expiry) >= trade.Maturity, Expiry, "is not before the maturity");
    }
}
