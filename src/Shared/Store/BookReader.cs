using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Store;

/// <summary>
/// Reads the book as it was known at a sequence number. Rows are only ever added, so it keeps the newest and reads on.
/// </summary>
public sealed class BookReader
{
    private volatile Known _newest = new(0, BookHistory.Empty);

    /// <param name="sequence">A batch that has been committed.</param>
    public BookHistory At(SqlSession session, long sequence)
    {
        var newest = _newest;
        var start = newest.Sequence <= sequence ? newest : new(0, BookHistory.Empty);
        var rows = start.Sequence == sequence ? [] : session.Query(
            $"select table_name, cells from book_rows where sequence > {start.Sequence} and sequence <= {sequence} order by sequence, position",
            row => (Table: row.Text(), Cells: row.Text()));
        var book = rows.Aggregate(
            start.Book, (history, row) =>
                history.With(BookTable.All.Single(table => table.Name == row.Table).Read(Cells.FromJson(row.Cells))));
        if (sequence > _newest.Sequence)
        {
            _newest = new(sequence, book);
        }

        return book;
    }

    private sealed record Known(long Sequence, BookHistory Book);
}
