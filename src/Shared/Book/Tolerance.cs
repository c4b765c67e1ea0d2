namespace RiskPipeline.Shared.Book;

/// <summary>The level at which a price verification compares a difference with its tolerance.</summary>
public enum VerificationLevel
{
    Book,
    NettingSet,
    Name,
    Quote,
    Trade,
}

/// <summary>A row of the tolerances table: the largest difference in money that passes a price verification.</summary>
public sealed class Tolerance(Cells cells) : BookRow(Tolerances, cells)
{
    private static readonly Column LevelColumn = Column.Choice<VerificationLevel>("level");
    private static readonly Column AmountColumn = Column.AmountOrInfinity("tolerance");
    private static readonly Column IdColumn = Column.Text("id");

    public static BookTable Tolerances { get; } =
        new("tolerances", [LevelColumn, AmountColumn], [IdColumn], cells => new Tolerance(cells));

    public static Query<Tolerance> All { get; } = new(new("tolerances"));

    public VerificationLevel Level { get; } = cells.RequiredChoice<VerificationLevel>(LevelColumn);

    /// <summary>The amount, in the reporting currency.</summary>
    public double Amount { get; } = cells.RequiredNumber(AmountColumn);

    /// <summary>The book, netting set, name or trade, or null for all of the level that have no row of their own.</summary>
    public string? Id => Cells.Text(IdColumn);

    public override string Key => $"{Cells.Text(LevelColumn)}\t{Id}";

    public override IEnumerable<InputKey> InputKeys => [All.InputKey];
}
