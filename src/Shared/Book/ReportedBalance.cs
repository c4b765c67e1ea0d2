namespace RiskPipeline.Shared.Book;

/// <summary>
/// A row of the collateral balances table: what we hold for a netting set on a date. It is negative if we posted.
/// </summary>
public sealed class ReportedBalance(Cells cells) : BookRow(Balances, cells)
{
    private static readonly Column SetColumn = Column.Text("netting_set");
    private static readonly Column DateColumn = Column.Date("date");

    /// <summary>The column of the amount, which a row of the netting sets table may have too.</summary>
    public static Column AmountColumn { get; } = Column.Amount("collateral_balance");

    public static BookTable Balances { get; } =
        new("collateral balances", [SetColumn, DateColumn, AmountColumn], [], cells => new ReportedBalance(cells))
        {
            DatedBy = DateColumn,
        };

    public static Query<ReportedBalance> All { get; } = new(new("collateral-balances"));

    /// <summary>The netting set's id.</summary>
    public override string Key { get; } = cells.RequiredText(SetColumn);

    public DateOnly Date { get; } = cells.RequiredDate(DateColumn);

    /// <summary>The amount, in the netting set's currency.</summary>
    public double Amount { get; } = cells.RequiredNumber(AmountColumn);

    public override IEnumerable<InputKey> InputKeys => [Of(Key).InputKey, All.InputKey];

    public static Query<ReportedBalance> Of(string nettingSet) => new(new("collateral-balance", nettingSet));
}
