using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion;

/// <summary>Recognises a table by its header and checks every row of it.</summary>
public sealed class SubmissionReader(IEnumerable<ITradeType> tradeTypes, IEnumerable<ModelColumns> modelColumns)
{
    private readonly Dictionary<string, ITradeType> _tradeTypes = tradeTypes.ToDictionary(type => type.Type);

    /// <exception cref="RefusedException">The file cannot be understood.</exception>
    public Submission Read(InputFile file) => Read(file.Table(), Submission.DigestOf(file.Content));

    public Submission Read(Table table, string? digest)
    {
        // The best match, not an exact one, so that a mistyped or missing column can be named.
        (int Known, int Missing) Match(Column[] required, IEnumerable<Column> optional) => (
            required.Concat(optional).Select(column => column.Name).Intersect(table.Names).Count(),
            -required.Count(column => !table.Names.Contains(column.Name)));
        var quotes = Match(QuoteTable.Required, QuoteTable.Optional);
        var (bookTable, book) =
            BookTable.All.Select(each => (each, Match(each.Required, OptionalColumns(each)))).MaxBy(each => each.Item2);
        if (Math.Max(quotes.Known, book.Known) < 2)
        {
            var others = BookTable.All.Select(each => $"{each.Name} ({each.Required[0].Name}, {each.Required[1].Name}, …)");
            throw table.Refusal(
                table.Header.Line,
                "the header is not that of any table; expected the columns of quotes (date, kind, name, tenor, value), "
                + $"or of {string.Join(", ", others)}");
        }

        return quotes.CompareTo(book) >= 0
            ? ReadQuotes(table, digest)
            : Read(table, bookTable, digest);
    }

    public static Submission ReadQuotes(Table table, string? digest) => new(table.Source, digest, QuoteTable.Read(table), []);

    public Submission Read(Table table, BookTable bookTable, string? digest)
    {
        var rows =
            table.Read(bookTable.Name, bookTable.Required, OptionalColumns(bookTable), cells => Checked(bookTable.Read(cells)));
        foreach (var twins in rows.GroupBy(row => (Names.Key(row.Value.Key), row.Value.EffectiveDate))
            .Where(rows => rows.Skip(1).Any()))
        {
            if (twins.FirstOrDefault(row => !row.Value.Equals(twins.First().Value)) is { Value: not null } other)
            {
                throw table.Refusal(
                    other.Line,
                    $"{other.Value.Key.Replace('\t', ' ')} is already on {table.Place} {twins.First().Line} with other terms; "
                    + "remove one, or give the later one an effective_date");
            }
        }

        return new(table.Source, digest, [], rows);
    }

    internal IEnumerable<Column> OptionalColumns(BookTable table) =>
    [
        .. table.Optional,
        .. modelColumns.Where(each => each.Table == table).SelectMany(each => each.Columns),
        .. table == Trade.Trades ? _tradeTypes.Values.SelectMany(type => type.Columns) : [],
        BookRow.EffectiveDateColumn,
    ];

    private BookRow Checked(BookRow row)
    {
        foreach (var model in modelColumns.Where(each => each.Table == row.Table))
        {
            model.Check?.Invoke(row.Cells);
        }

        if (row is Trade trade)
        {
            Check(trade);
        }

        return row;
    }

    private void Check(Trade trade)
    {
        var type = _tradeTypes.GetValueOrDefault(trade.Type) ?? throw new CellException(
            Trade.TypeColumn,
            $"is '{trade.Type}', which this version cannot value; expected one of {string.Join(", ", _tradeTypes.Keys)}");
        if (trade.Cells.Text(Trade.ModelColumn) is { } model && !type.Models.Contains(model, Names.Comparer))
        {
            var choices = string.Join(", ", type.Models);
            throw new CellException(
                Trade.ModelColumn, $"is '{model}', which cannot value a {type.Type}; expected {choices} or a blank");
        }

        foreach (var foreign in _tradeTypes.Values.SelectMany(other => other.Columns).Except(type.Columns).Where(trade.Cells.Has))
        {
            throw new CellException(foreign, $"does not apply to a {type.Type}; expected a blank");
        }

        type.Check(trade);
    }
}
