using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.TradeFeed;

/// <summary>Turns a batch's trade events, and its whole population of trades, into dated amendments.</summary>
internal static class TradeAmendments
{
    private static readonly string[] FeeColumns = [Trade.FeeColumn.Name, Trade.FeeDateColumn.Name, TradeEvent.KindColumn.Name];

    /// <summary>The rows of the book that a batch amounts to. Of two with one key and date, the later counts.</summary>
    public static IEnumerable<SourcedRow> RowsToStore(BookHistory book, List<BatchSource> sources)
    {
        var rows = SourcedRow.Of(sources).ToList();
        var events = rows.FindAll(row => row.Value is TradeEvent);
        var feed = sources.FindAll(source => source.Submission.Population is not null);
        if (events.Count + feed.Count == 0)
        {
            return rows;
        }

        // The population is compared last, so that it finds the day's events made already.
        var novated = events.Select(row => ((TradeEvent)row.Value).NewTrade).OfType<string>().ToHashSet(Names.Comparer);
        var isRestated = rows.ToLookup(row => row.Source.Submission.Population is not null
            && row.Value is Trade { EffectiveDate: null, Status: not TradeStatus.Cancelled } trade
            && (book.VersionsOf(trade).Count > 0 || novated.Contains(trade.Id)));
        var stored = isRestated[false].ToList();
        stored.AddRange(new EventAmendments(book, new BookWriter(book, stored).Book).Of(events));
        if (feed.Count > 0)
        {
            stored.AddRange(new PopulationAmendments(new BookWriter(book, stored).Book, feed).Of(isRestated[true]));
        }

        return stored;
    }

    /// <summary>A trade's terms, without the fee or the event of the row that states them.</summary>
    public static Cells WithoutFee(this Cells cells) => cells.Without(FeeColumns);

    /// <summary>A trade's terms with the fee and the event of another row.</summary>
    public static Cells WithFeeOf(this Cells cells, Cells other) => cells.WithoutFee().WithCellsOf(other, FeeColumns);

    /// <summary>A copy of a row with those of some columns that another row has.</summary>
    public static Cells WithCellsOf(this Cells cells, Cells other, IEnumerable<string> columns) =>
        other.ToDictionary().IntersectBy(columns, cell => cell.Key)
            .Aggregate(cells, (row, cell) => row.With(cell.Key, cell.Value));

    public static Cells With(this Cells cells, TradeStatus status) =>
        cells.With(Trade.StatusColumn.Name, Trade.StatusColumn.Canonical($"{status}")!);

    /// <summary>The amendment that gives a trade these terms from a date on.</summary>
    public static Trade From(this Cells cells, DateOnly date) => new(cells.With(BookRow.EffectiveDateColumn.Name, date.ToIso()));

    public static Trade? TradeOn(this BookHistory book, string id, DateOnly date) =>
        (Trade?)book.VersionOn(Trade.Trades, id, date);
}
