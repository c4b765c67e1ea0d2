using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Controls;

/// <summary>Finds the overrides and balances that name nothing in the store, and so would silently have no effect.</summary>
internal static class ControlReferences
{
    /// <summary>Checks a batch whose quotes are in the store already, and the rows of it that are held.</summary>
    /// <exception cref="RefusedException">A price override names no trade.</exception>
    public static void Check(SqlSession session, BookWriter writer, List<BatchSource> sources)
    {
        var book = writer.Book;
        var held = from source in sources
                   from row in source.Held
                   where row.Table != HeldRow.Quotes
                   select new SourcedRow(source, row.Line, BookTable.Named(row.Table).Read(row.Cells));
        foreach (var row in writer.Changes.Concat(held))
        {
            switch (row.Value)
            {
                case PriceOverride { Key: var id } when book.VersionsOf(Trade.Trades, id).Count == 0:
                    var ids = book.AllVersions.OfType<Trade>().Select(trade => trade.Id);
                    throw new RefusedException($"{row.Location}: there is no trade {id}{Names.Suggestion(id, ids)}");
                case ReportedBalance { Key: var id } when book.VersionsOf(NettingSet.NettingSets, id).Count == 0:
                    row.Source.CountInWarning("balances of no netting set", row.Line, id);
                    break;
                case QuoteOverride { IsWithdrawn: false } set when !IsQuoted(session, set.QuoteKey):
                    row.Source.Warnings.Add(
                        $"line {row.Line} overrides no quote: no source has sent a {set.QuoteKey} with the same key cells");
                    break;
            }
        }
    }

    private static bool IsQuoted(SqlSession session, QuoteKey key) =>
        session.Number(
            $"select count(*) from series where topic = {key.InputKey.ToString()} and quote_key = {key.Identity()}") > 0;
}
