using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Shared.Book;

/// <summary>A row of the price overrides table: a trade's present value, in its own currency, as a person sets it.</summary>
public sealed class PriceOverride : OverrideRow
{
    private static readonly Column TradeColumn = Column.Text("trade");
    private static readonly Column PvColumn = Column.Amount("pv");

    public PriceOverride(Cells cells)
        : base(PriceOverrides, cells)
    {
        Key = cells.RequiredText(TradeColumn);
        Value = IsWithdrawn ? 0 : cells.RequiredNumber(PvColumn);
    }

    public static BookTable PriceOverrides { get; } = new(
        "price overrides",
        [TradeColumn, DateColumn, AuditEntry.ReasonColumn],
        [PvColumn, ExpiresColumn, StatusColumn],
        cells => new PriceOverride(cells))
    {
        DatedBy = DateColumn,
    };

    /// <summary>All that are in force. They are few, so they share a key rather than add one to every trade's reads.</summary>
    public static Query<PriceOverride> All { get; } = new(new("price-overrides"));

    /// <summary>The trade's id.</summary>
    public override string Key { get; }

    public override double Value { get; }

    public override string Subject => $"{Key} pv";

    public override IEnumerable<InputKey> InputKeys => [All.InputKey];
}
