namespace RiskPipeline.Shared.Book;

/// <summary>The trades that are closed out together if a counterparty defaults. Its collateral terms are in its cells.</summary>
public sealed class NettingSet(Cells cells) : BookRow(NettingSets, cells)
{
    private static readonly Column IdColumn = Column.Text("netting_set");
    private static readonly Column CounterpartyColumn = Column.Text("counterparty");
    private static readonly Column CurrencyColumn = Column.Currency("currency");

    public static BookTable NettingSets { get; } =
        new("netting sets", [IdColumn, CounterpartyColumn, CurrencyColumn], [], cells => new NettingSet(cells));

    public static Query<NettingSet> All { get; } = new(new("netting-sets"));

    public string Id { get; } = cells.RequiredText(IdColumn);

    public string Counterparty { get; } = cells.RequiredText(CounterpartyColumn);

    public string Currency { get; } = cells.RequiredText(CurrencyColumn);

    public override string Key => Id;

    public override IEnumerable<Topic> Topics => [Named(Id).Topic, All.Topic];

    public static Query<NettingSet> Named(string id) => new(new("netting-set", id));
}
