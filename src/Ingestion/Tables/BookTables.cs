using System.Collections.Concurrent;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>The tables of the book, with the columns and checks that models and products add to them.</summary>
internal sealed class BookTables(IEnumerable<ITradeType> tradeTypes, IEnumerable<ModelColumns> modelColumns)
{
    private readonly Dictionary<string, ITradeType> _tradeTypes = tradeTypes.ToDictionary(type => type.Type);
    private readonly ConcurrentDictionary<BookTable, Layout> _layouts = [];

    public TableFormat FormatOf(BookTable bookTable)
    {
        var layout = _layouts.GetOrAdd(bookTable, LayoutOf);
        return new(layout, table =>
        {
            var count = 0;
            var submission = Submission.Of(bookTable.Name, table.Read(layout, cells =>
            {
                InputLimit.BookRows.Check(++count, table.Context.Source);
                return Checked(bookTable.Read(cells));
            }));
            RefuseConflictingRows(submission.Rows, table.Context);
            return submission;
        });
    }

    /// <summary>Makes a row from the texts of its columns, with every check that a table's row has.</summary>
    /// <exception cref="CellException">A cell is not valid.</exception>
    public BookRow Read(BookTable table, IReadOnlyDictionary<string, string> texts)
    {
        var layout = _layouts.GetOrAdd(table, LayoutOf);
        var cells =
            from text in texts
            let column = layout.ByKey[Header.Key(text.Key)]
            select (column, (string?)(column.Canonical(text.Value)
                ?? throw new CellException(column, $"is {ReadContext.Excerpt(text.Value)}; expected {column.Expected}")));
        return Checked(table.Read(Cells.Of(cells)));
    }

    /// <summary>Refuses rows that have the same key and effective date but different terms.</summary>
    public static void RefuseConflictingRows(IEnumerable<Numbered<BookRow>> rows, ReadContext context)
    {
        foreach (var sameKey in rows.GroupBy(row => (Names.Key(row.Value.Key), row.Value.EffectiveDate)))
        {
            var first = sameKey.First();
            if (sameKey.Skip(1).FirstOrDefault(row => !row.Value.Equals(first.Value)) is { Value: not null } conflicting)
            {
                context.Refuse(
                    conflicting.Line,
                    $"{conflicting.Value.Key.Replace('\t', ' ')} is already on {context.RowLabel} {first.Line} "
                    + "with other terms; remove one, or give the later one "
                    + (first.Value.Table.DatedBy is null ? "an effective_date" : "another date"));
            }
        }
    }

    private Layout LayoutOf(BookTable bookTable)
    {
        var identifiers = bookTable == Trade.Trades ? TradeIdentifiers.All : [];
        return new(
            bookTable.Name,
            bookTable.Required,
            [
                .. bookTable.Optional,
                .. modelColumns.Where(model => model.Table == bookTable).SelectMany(model => model.Columns),
                .. bookTable == Trade.Trades ? _tradeTypes.Values.SelectMany(type => type.Columns) : [],
                bookTable.DatedBy ?? BookRow.EffectiveDateColumn,
                .. identifiers,
            ])
        {
            Identifiers = identifiers,
        };
    }

    private BookRow Checked(BookRow row)
    {
        foreach (var model in modelColumns.Where(model => model.Table == row.Table))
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
        if (!_tradeTypes.TryGetValue(trade.Type, out var type))
        {
            throw new CellException(
                Trade.TypeColumn,
                $"is '{trade.Type}', which this version cannot value; expected one of {string.Join(", ", _tradeTypes.Keys)}"
                + Names.Suggestion(trade.Type, _tradeTypes.Keys));
        }

        if (trade.Cells.Text(Trade.ModelColumn) is { } model && !type.Models.Contains(model, Names.Comparer))
        {
            var choices = string.Join(", ", type.Models);
            throw new CellException(
                Trade.ModelColumn, $"is '{model}', which cannot value a {type.Type}; expected {choices} or a blank");
        }

        var columnsOfOtherTypes = _tradeTypes.Values.SelectMany(other => other.Columns)
            .ExceptBy(type.Columns.Select(column => column.Name), column => column.Name);
        if (columnsOfOtherTypes.FirstOrDefault(trade.Cells.Has) is { } inapplicable)
        {
            throw new CellException(inapplicable, $"does not apply to a {type.Type}; expected a blank");
        }

        type.Check(trade);
    }
}
