using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Shared.Book;

/// <summary>A value of the trade events table's <c>event</c> column.</summary>
public enum TradeEventKind
{
    /// <summary>Some or all of the notional is terminated.</summary>
    Unwind,

    /// <summary>Some or all of the notional passes to another counterparty, or we step out of it.</summary>
    Novation,
}

/// <summary>
/// A row of the trade events table. No step reads it: storing it also stores the amendments of the trades that it amounts to.
/// </summary>
public sealed class TradeEvent : BookRow
{
    private static readonly Column TradeColumn = Column.Text("trade");
    private static readonly Column DateColumn = Column.Date("date");
    private static readonly Column NewTradeColumn = Column.Text("new_trade");
    private static readonly Column NewSetColumn = Column.Text("new_netting_set");
    private static readonly Column StatusColumn = Column.Choice("status", "withdrawn");

    public TradeEvent(Cells cells)
        : base(TradeEvents, cells)
    {
        Key = cells.RequiredText(TradeColumn);
        Date = cells.RequiredDate(DateColumn);
        Kind = cells.RequiredChoice<TradeEventKind>(KindColumn);
        Notional = IsWithdrawn ? 0 : cells.RequiredNumber(Trade.NotionalColumn);
        CellException.ThrowIf(Fee != 0 && FeeDate is null, Trade.FeeDateColumn, "is needed for the fee of an event");
        CellException.ThrowIf(FeeDate < Date, Trade.FeeDateColumn, "is before the event's date");
        CellException.ThrowIf(
            Kind == TradeEventKind.Unwind && NewTrade is not null, NewTradeColumn, "applies only to a novation");
        CellException.ThrowIf(NewTrade is null != NewNettingSet is null, NewSetColumn, "and new_trade are needed together");
        CellException.ThrowIf(Names.Match(NewTrade, Key), NewTradeColumn, "must be a new id");
    }

    /// <summary>The column of the kind of event. The amendments that an event makes have it too.</summary>
    public static Column KindColumn { get; } = Column.Choice<TradeEventKind>("event");

    public static BookTable TradeEvents { get; } = new(
        "trade events",
        [TradeColumn, KindColumn, DateColumn],
        [
            Trade.NotionalColumn, Trade.FeeColumn, Trade.FeeDateColumn, NewTradeColumn, NewSetColumn, AuditEntry.ReasonColumn,
            StatusColumn,
        ],
        cells => new TradeEvent(cells))
    {
        DatedBy = DateColumn,
    };

    /// <summary>The trade's id.</summary>
    public override string Key { get; }

    public DateOnly Date { get; }

    public TradeEventKind Kind { get; }

    /// <summary>The notional that leaves the trade, or 0 for a withdrawal.</summary>
    public double Notional { get; }

    /// <summary>The event's own fee, positive when we pay.</summary>
    public double Fee => Cells.Number(Trade.FeeColumn) ?? 0;

    public DateOnly? FeeDate => Cells.Date(Trade.FeeDateColumn);

    /// <summary>The id under which the novated part goes on, or null if we step out of it.</summary>
    public string? NewTrade => Cells.Text(NewTradeColumn);

    public string? NewNettingSet => Cells.Text(NewSetColumn);

    /// <summary>Whether this row undoes the trade's event of its date.</summary>
    public bool IsWithdrawn => Cells.Has(StatusColumn);

    public override IEnumerable<InputKey> InputKeys => [];
}
