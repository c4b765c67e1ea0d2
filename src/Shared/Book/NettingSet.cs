using RiskPipeline.Shared.Results;

namespace RiskPipeline.Shared.Book;

/// <summary>The trades that are closed out together if a counterparty defaults. Its collateral terms are in its cells.</summary>
public sealed class NettingSet(Cells cells) : BookRow(NettingSets, cells)
{
    private static readonly Column IdColumn = Column.Text("netting_set");
    private static readonly Column CounterpartyColumn = Column.Text("counterparty");
    private static readonly Column CurrencyColumn = Column.Currency("currency");

    public static Column CollateralCurrencyColumn { get; } = Column.Currency("collateral_currency");

    public static BookTable NettingSets { get; } = new(
        "netting sets", [IdColumn, CounterpartyColumn, CurrencyColumn], [CollateralCurrencyColumn, CaveatColumn],
        cells => new NettingSet(cells));

    public static Query<NettingSet> All { get; } = new(new("netting-sets"));

    public string Id { get; } = cells.RequiredText(IdColumn);

    public string Counterparty { get; } = cells.RequiredText(CounterpartyColumn);

    public string Currency { get; } = cells.RequiredText(CurrencyColumn);

    /// <summary>The currency of the collateral, or null if each trade is discounted in its own.</summary>
    public string? CollateralCurrency => Cells.Text(CollateralCurrencyColumn);

    public override string Key => Id;

    public override IEnumerable<InputKey> InputKeys => [Named(Id).InputKey, All.InputKey];

    public static Query<NettingSet> Named(string id) => new(new("netting-set", id));

    /// <summary>The caveat for the book's counterparty risk if some running derivatives are in no netting set.</summary>
    /// <param name="figures">The book's results, which show whether a trade has ended.</param>
    public static Caveat[] TradesOutside(IEnumerable<Figure> figures, IEnumerable<Trade> trades, DateOnly today)
    {
        var outside = trades.Where(trade => trade.LacksNettingSet).ToDictionary(trade => trade.Id, Names.Comparer);
        var running = (
            from pv in figures
            where pv is { Scope: Scope.Trade, Measure: Measure.Pv }
            let trade = outside.GetValueOrDefault(pv.Id)
            where trade is not null && (pv.Value != 0 || (trade.Status == TradeStatus.Live && trade.Maturity > today))
            select trade.Id).Order(Names.Comparer).ToList();
        if (running.Count == 0)
        {
            return [];
        }

        return [new(Status.Partial, $"leaves out trades with no netting_set: {Names.ListFew(running)}")];
    }
}
