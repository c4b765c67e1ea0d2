using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.TradeFeed;

/// <summary>Resizes a trade: its notional, that of a second leg, and any schedule of notionals.</summary>
internal static class TradeSize
{
    private static readonly Column[] FurtherAmounts =
        [Column.Text("other_notional"), Column.Text("notionals"), Column.Text("other_notionals")];

    /// <summary>
    /// A trade's terms with a new notional, and its other amounts in the same proportion to those of an earlier row.
    /// </summary>
    public static Cells Scaled(Cells terms, Trade earlier, double notional)
    {
        var earlierNotional = Math.Abs(earlier.Position);

        // An entry is an amount, or in a schedule DATE:AMOUNT.
        string ScaledEntry(string entry)
        {
            var amountStart = entry.IndexOf(':') + 1;
            var amount = CellText.Number(entry[amountStart..])!.Value;
            return entry[..amountStart] + CellText.Text(amount * notional / earlierNotional);
        }

        return FurtherAmounts.Where(earlier.Cells.Has).Aggregate(
            terms.With(Trade.NotionalColumn.Name, CellText.Text(notional)),
            (cells, column) => cells.With(
                column.Name, string.Join(' ', earlier.Cells.RequiredText(column).Split(' ').Select(ScaledEntry))));
    }
}
