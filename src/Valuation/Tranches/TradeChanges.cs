using RiskPipeline.Shared.Book;

namespace RiskPipeline.Valuation.Tranches;

internal static class TradeChanges
{
    /// <summary>The trade as it would be if some of its cells read otherwise.</summary>
    public static Trade With(this Trade trade, params (string Column, string Text)[] changes)
    {
        var cells = trade.Cells.Columns.ToDictionary(column => column, column => trade.Cells.RequiredText(Column.Text(column)));
        foreach (var (column, text) in changes)
        {
            cells[column] = text;
        }

        return new(new(cells));
    }
}
