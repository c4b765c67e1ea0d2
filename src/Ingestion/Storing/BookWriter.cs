using RiskPipeline.Ingestion.Files;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>Appends a batch's book rows. A row that would change nothing is not stored.</summary>
internal sealed class BookWriter
{
    private const int MaximumProblems = 1_000;

    private static readonly DateOnly EarliestDate = new(1900, 1, 1);

    private readonly List<Change> _changes = [];

    /// <summary>Works out what the rows would change, and stores nothing yet.</summary>
    public BookWriter(BookHistory book, IEnumerable<SourcedRow> incoming)
    {
        // Only the last row for a key and effective date counts, so that a row beside its own correction undoes nothing.
        // Undated rows go first, so that a correction does not undo the amendments that come with it.
        var rows = incoming
            .GroupBy(row => (row.Value.Table.Name, Names.Key(row.Value.Key), row.Value.EffectiveDate))
            .Select(sameKey => sameKey.Last())
            .OrderBy(row => row.Value.EffectiveDate is not null);
        Book = book;
        foreach (var (source, line, row) in rows)
        {
            var earlierVersions = Book.VersionsOf(row);
            if (!earlierVersions.Contains(row))
            {
                Book = Book.With(row);
                _changes.Add(new(source, line, row, earlierVersions));
            }
        }
    }

    /// <summary>The book once the rows are in it.</summary>
    public BookHistory Book { get; }

    /// <summary>The rows that change the book.</summary>
    public IEnumerable<SourcedRow> Changes => _changes.Select(change => new SourcedRow(change.Source, change.Line, change.Row));

    public void Write(SqlSession session, long sequence, HashSet<InputKey> changedInputs)
    {
        foreach (var (source, line, row, earlierVersions) in _changes)
        {
            changedInputs.UnionWith(earlierVersions.Append(row).SelectMany(version => version.InputKeys));
            source.NoteAffectedDate(earlierVersions.Append(row)
                .Min(version => version is Trade trade ? trade.TradeDate : row.EffectiveDate ?? EarliestDate));
            source.Warnings.AddRange(
                from date in Amendments(earlierVersions).Except(Amendments(Book.VersionsOf(row)))
                select $"line {line} corrects {row.Key} on all dates, which undoes its amendment of {date.ToIso()}; "
                    + "send that again to keep it");
        }

        _changes.ForEach(RefuseTooManyPaths);
        if (changedInputs.Contains(Entity.Own.InputKey))
        {
            RefuseSecondOwnEntity(Book);
        }

        if (_changes.Exists(change => change.Row is Trade or NettingSet or Entity))
        {
            RefuseContradictoryCounterparties();
        }

        session.Insert(
            "book_rows",
            "sequence, position, table_name, cells, source_id, line",
            _changes.Select((change, position) => new object?[]
            {
                sequence, position, change.Row.Table.Name, change.Row.Cells.ToJson(), change.Source.Id, change.Line,
            }));
    }

    private static IEnumerable<DateOnly> Amendments(IEnumerable<BookRow> versions) =>
        versions.Select(version => version.EffectiveDate).OfType<DateOnly>();

    // The settings table itself takes more, because a store that holds such a row must still open.
    private static void RefuseTooManyPaths(Change change)
    {
        if (change.Row is Setting setting && new BookSettings([setting]).SimulationPaths is { } paths)
        {
            InputLimit.SimulationPaths.Check(paths, $"{change.Source.Submission.Name}, line {change.Line}");
        }
    }

    private static void RefuseSecondOwnEntity(BookHistory book)
    {
        var own = book.AllVersions.OfType<Entity>().Where(entity => entity.IsOwn).Select(entity => entity.Name)
            .Distinct(Names.Comparer).ToList();
        if (own.Count > 1)
        {
            throw new RefusedException(
                $"{string.Join(" and ", own)} are both marked as own, but one store holds one book; "
                + "give the other book its own with --data");
        }
    }

    private void RefuseContradictoryCounterparties()
    {
        var changes = _changes.ToLookup(change => change.Row.Cells);
        var problems =
            from found in new CounterpartyCheck(Book).Contradictions().Take(MaximumProblems)
            let change = changes[found.Trade.Cells].Concat(changes[found.Set.Cells]).FirstOrDefault()
            select change is null ? found.Problem : $"{change.Source.Submission.Name}, line {change.Line}: {found.Problem}";
        RefusedException.ThrowIfAny([.. problems]);
    }

    /// <summary>A row that changes the book, and the versions that its key had before it.</summary>
    private sealed record Change(BatchSource Source, int Line, BookRow Row, IReadOnlyList<BookRow> EarlierVersions);
}
