namespace RiskPipeline.Shared.Book;

/// <summary>One row of the settings table.</summary>
public sealed class Setting : BookRow
{
    private static readonly Column NameColumn = Column.Choice("setting", [.. BookSettings.Columns.Select(column => column.Name)]);
    private static readonly Column ValueColumn = Column.Text("value");

    public Setting(Cells cells)
        : base(Settings, cells)
    {
        Key = cells.RequiredText(NameColumn);
        var column = BookSettings.Columns.Single(column => column.Name == Key);
        if (cells.Text(ValueColumn) is { } text)
        {
            Value = column.Canonical(text) ?? throw new CellException(ValueColumn, $"is '{text}'; expected {column.Expected}");
        }

        CellException.ThrowIf(
            IsSecondApproval && EffectiveDate is not null, EffectiveDateColumn, $"does not apply to {Key}, which counts at once");
    }

    public static BookTable Settings { get; } = new("settings", [NameColumn, ValueColumn], [], cells => new Setting(cells));

    public static Query<Setting> All { get; } = new(new("settings"));

    public override string Key { get; }

    /// <summary>The value in its canonical spelling, or null to return the setting to its default.</summary>
    public string? Value { get; }

    /// <summary>Whether it is the setting <c>second_approval</c>, which no step reads and so outdates no snapshot.</summary>
    public bool IsSecondApproval => Key == SecondApprovalName;

    public override IEnumerable<InputKey> InputKeys => IsSecondApproval ? [] : [All.InputKey];

    private static string SecondApprovalName => BookSettings.SecondApprovalColumn.Name;

    /// <summary>Whether a book's overrides wait for a second person.</summary>
    public static bool NeedsSecondApproval(BookHistory book) =>
        book.VersionsOf(Settings, SecondApprovalName) is [.., Setting { Value: "true" }];
}
