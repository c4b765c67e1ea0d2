using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Provenance;

/// <summary>The place that an input came from.</summary>
/// <param name="Source">The name of a file or of a request.</param>
/// <param name="Actor">Who sent it, or null if release 1.0.0 stored it.</param>
internal readonly record struct Origin(string? Source, long? Line, string? Actor = null)
{
    public override string ToString() => Line is null ? Source ?? "" : $"{Source}:{Line}";
}

/// <summary>Looks up the file and the line that each of some quotes and rows came from.</summary>
internal sealed class Origins
{
    private readonly Dictionary<long, Origin> _quotes;
    private readonly Dictionary<(string Table, string Cells), Origin> _rows = [];

    /// <summary>Loads the origins from the store.</summary>
    /// <param name="sequence">The batch at which the rows were read.</param>
    public Origins(Database database, IEnumerable<Quote> quotes, IEnumerable<BookRow> rows, long sequence)
    {
        var arrivals = quotes.Select(quote => quote.Precedence.Arrival);
        var cells = rows.Concat(quotes.Select(quote => quote.Override).OfType<BookRow>()).Select(row => row.Cells.ToJson());
        _quotes = database.Read(session => session.Query(
            $"""
            select q.arrival, s.name, q.line, s.actor from quotes q join sources s on s.id = q.source_id
            where q.arrival {SqlIn.Numbers(arrivals)}
            """,
            row => (row.Integer(), Read(row)))).ToDictionary();
        var storedRows = database.Read(session => session.Query(
            $"""
            select b.table_name, b.cells, s.name, b.line, s.actor from book_rows b join sources s on s.id = b.source_id
            where b.sequence <= {sequence} and b.cells {SqlIn.Values(cells)} order by b.sequence, b.position
            """,
            row => (Key: (row.Text(), row.Text()), Origin: Read(row))));

        // If a row was sent twice, the later origin overwrites the earlier.
        foreach (var (key, origin) in storedRows)
        {
            _rows[key] = origin;
        }
    }

    public Origin this[Quote quote] =>
        quote.Override is { } row ? this[row] : _quotes.GetValueOrDefault(quote.Precedence.Arrival);

    public Origin this[BookRow row] => _rows.GetValueOrDefault((row.Table.Name, row.Cells.ToJson()));

    private static Origin Read(SqlRow row) => new(row.Text(), row.Integer(), row.OptionalText());
}
