using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Shared.Book;

/// <summary>
/// A value that a person sets in place of the market's or the model's. It stands from its date until it expires, is withdrawn or
/// is replaced by a later override.
/// </summary>
public abstract class OverrideRow : BookRow
{
    private static readonly Column AuthorColumn = Column.Text("author");
    private static readonly Column ApproverColumn = Column.Text("approved_by");

    protected OverrideRow(BookTable table, Cells cells)
        : base(table, cells)
    {
        Date = cells.RequiredDate(DateColumn);
        CellException.ThrowIf(!cells.Has(AuditEntry.ReasonColumn), AuditEntry.ReasonColumn, "is needed for an override");
        CellException.ThrowIf(Expires < Date, ExpiresColumn, "is before the override's date");
        CellException.ThrowIf(IsWithdrawn && Expires is not null, ExpiresColumn, "does not apply to a withdrawal");
    }

    public static Column DateColumn { get; } = Column.Date("date");
    public static Column ExpiresColumn { get; } = Column.Date("expires");

    public DateOnly Date { get; }

    /// <summary>The last date on which it counts, or null if it stands until it is withdrawn.</summary>
    public DateOnly? Expires => Cells.Date(ExpiresColumn);

    public string Reason => Cells.RequiredText(AuditEntry.ReasonColumn);

    /// <summary>The name of whoever entered it. It is null until the row is stored, and no file can state it.</summary>
    public string? Author => Cells.Text(AuthorColumn);

    public string? ApprovedBy => Cells.Text(ApproverColumn);

    /// <summary>Whether this row ends the override from its date on.</summary>
    public bool IsWithdrawn => Cells.Has(StatusColumn);

    /// <summary>The value that is set, or 0 for a withdrawal.</summary>
    public abstract double Value { get; }

    /// <summary>What is overridden, such as "ACME 5Y cds_spread_bp".</summary>
    public abstract string Subject { get; }

    /// <summary>The cells that its author gave.</summary>
    public Cells Terms => Cells.Without(AuthorColumn.Name, ApproverColumn.Name);

    /// <summary>What the row does, such as "set to 160 until 2025-07-04".</summary>
    public string Effect =>
        IsWithdrawn
            ? "override withdrawn"
            : $"set to {CellText.Text(Value)}{(Expires is { } last ? $" until {last.ToIso()}" : "")}";

    /// <summary>The remark that every figure which rests on it carries.</summary>
    public string Remark => $"override by {Author}: {Subject} {Effect} ({Reason})";

    /// <summary>Why it makes figures stale once <see cref="IsStaleOn"/> holds, in words that follow its subject.</summary>
    public string StaleReason => $"has been overridden since {Date.ToIso()} with no expiry; renew or withdraw that";

    /// <summary>
    /// Whether it corrects a fact of its own date, such as a fixing, so that a later override does not replace it.
    /// </summary>
    protected virtual bool CorrectsItsDate => false;

    protected static Column StatusColumn { get; } = Column.Choice("status", "withdrawn");

    /// <summary>The overrides of a book that count on a date.</summary>
    public static IEnumerable<OverrideRow> InForce(BookHistory book, DateOnly date) =>
        from row in book.AllVersions.OfType<OverrideRow>()
        where row.Date <= date && row.ExistsOn(date)
        where row.CorrectsItsDate || ReferenceEquals(book.VersionOn(row.Table, row.Key, date), row)
        select row;

    /// <summary>The row as it is stored, with the people who answer for it.</summary>
    public OverrideRow By(string author, string? approver)
    {
        var cells = Terms.With(AuthorColumn.Name, author);
        return (OverrideRow)Table.Read(approver is null ? cells : cells.With(ApproverColumn.Name, approver));
    }

    public override bool ExistsOn(DateOnly date) => !IsWithdrawn && !(date > Expires);

    /// <summary>Whether it has no expiry and is older than a quote may be, so that it may have been forgotten.</summary>
    public bool IsStaleOn(DateOnly date, BookSettings settings) =>
        Expires is null && !CorrectsItsDate
        && Date < BusinessCalendar.WeekendsOnly.AddBusinessDays(date, -settings.StaleAfterWeekdays);
}
