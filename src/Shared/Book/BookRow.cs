namespace RiskPipeline.Shared.Book;

/// <summary>A row of any input table except quotes. Its constructor validates the cells.</summary>
public abstract class BookRow(BookTable table, Cells cells)
{
    public static Column EffectiveDateColumn { get; } = Column.Date("effective_date");

    /// <summary>The column in which a trade or a netting set says what its row leaves out. Its figures are partial.</summary>
    public static Column CaveatColumn { get; } = Column.Text("caveat");

    public BookTable Table { get; } = table;

    /// <summary>All the row's cells, including those that only a model or a product reads.</summary>
    public Cells Cells { get; } = cells;

    /// <summary>The date from which the row applies, or null if it applies on every date.</summary>
    public DateOnly? EffectiveDate { get; } = cells.Date(table.DatedBy ?? EffectiveDateColumn);

    /// <summary>The row's identity within its table. A later row with the same key replaces this one.</summary>
    public abstract string Key { get; }

    /// <summary>The input keys under which steps find this row.</summary>
    public abstract IEnumerable<InputKey> InputKeys { get; }

    /// <summary>Earlier versions of the row that still count beside it, oldest first.</summary>
    public virtual IReadOnlyList<BookRow> EarlierRows => [];

    public virtual bool ExistsOn(DateOnly date) => true;

    public sealed override bool Equals(object? obj) =>
        ReferenceEquals(this, obj)
        || (obj is BookRow other
            && Table == other.Table
            && Cells.ToJson() == other.Cells.ToJson()
            && EarlierRows.SequenceEqual(other.EarlierRows));

    public sealed override int GetHashCode() => Names.Comparer.GetHashCode(Key);
}
