using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Shared.Book;

/// <summary>A value of the trades table's <c>status</c> column.</summary>
public enum TradeStatus
{
    Live,

    /// <summary>The trade ended early. Only its fees can still be owed.</summary>
    Terminated,

    /// <summary>The trade was booked in error. Neither it nor its fees count.</summary>
    Cancelled,
}

/// <summary>
/// A row of the trades table. Its properties are the terms that all trades have; those of its own type are in its cells.
/// </summary>
public sealed class Trade : BookRow
{
    /// <summary>The id of the whole book in results, which no single book may take.</summary>
    public const string WholeBook = "total";

    /// <summary>The type of a trade that cannot be valued, and is held so that its totals are not taken as whole.</summary>
    public const string Unsupported = "unsupported";

    private static readonly Column TradeDateColumn = Column.Date("trade_date");
    private static readonly Column NettingSetColumn = Column.Text("netting_set");
    private static readonly Column ClearedColumn = Column.Flag("cleared");
    private static readonly Column BookColumn = Column.Text("book");

    public Trade(Cells cells)
        : base(Trades, cells)
    {
        Id = cells.RequiredText(IdColumn);
        Type = cells.RequiredText(TypeColumn);
        Name = cells.RequiredText(NameColumn);
        var notional = cells.RequiredNumber(NotionalColumn);
        Position = cells.RequiredText(SideColumn) is "buy" or "pay_fixed" or "receive" ? notional : -notional;
        Currency = cells.RequiredText(CurrencyColumn);
        TradeDate = cells.RequiredDate(TradeDateColumn);
        Maturity = cells.Date(MaturityColumn) ?? DateOnly.MaxValue;
        Coupon = cells.Number(CouponColumn) / 1e4 ?? 0;
        Status = cells.Choice<TradeStatus>(StatusColumn) ?? TradeStatus.Live;
        CellException.ThrowIf(
            Maturity <= TradeDate, MaturityColumn, $"is {Maturity.ToIso()}; expected a date after the trade date");
        CellException.ThrowIf(FeeDate < TradeDate, FeeDateColumn, "is before the trade date");
        CellException.ThrowIf(
            Status == TradeStatus.Terminated && Fee != 0 && FeeDate is null,
            FeeDateColumn,
            "is needed for the fee of a terminated trade");
        CellException.ThrowIf(Names.Match(Book, WholeBook), BookColumn, $"is '{Book}', which results use for the whole book");
    }

    public static Column IdColumn { get; } = Column.Text("id");
    public static Column NotionalColumn { get; } = Column.Notional("notional");
    public static Column StatusColumn { get; } = Column.Choice<TradeStatus>("status");
    public static Column FeeColumn { get; } = Column.Amount("fee");
    public static Column FeeDateColumn { get; } = Column.Date("fee_date");
    public static Column TypeColumn { get; } = Column.Keyword("type");

    public static Column NameColumn { get; } = Column.Text("name");

    public static Column CurrencyColumn { get; } = Column.Currency("currency");

    public static Column SideColumn { get; } =
        Column.Choice("side", "buy", "sell", "pay_fixed", "receive_fixed", "receive", "pay");

    public static Column MaturityColumn { get; } = Column.Date("maturity");

    public static Column CouponColumn { get; } = Column.NotNegative("coupon_bp");

    public static Column ModelColumn { get; } = Column.Keyword("model");

    /// <summary>The column for the ISIN. Only the trade types that are securities have it.</summary>
    public static Column IsinColumn { get; } = Column.Code("isin");

    /// <summary>The column that names the counterparty whose CVA a trade hedges.</summary>
    public static Column CvaHedgeColumn { get; } = Column.Text("hedges_cva_of");

    public static BookTable Trades { get; } = new(
        "trades",
        [IdColumn, TypeColumn, NameColumn, SideColumn, NotionalColumn, CurrencyColumn, TradeDateColumn],
        [
            MaturityColumn, CouponColumn, NettingSetColumn, ClearedColumn, BookColumn, ModelColumn, StatusColumn, FeeColumn,
            FeeDateColumn, CaveatColumn,
        ],
        cells => new Trade(cells));

    public static Query<Trade> All { get; } = new(new("trades"));

    public string Id { get; }

    public string Type { get; }

    /// <summary>The reference name, index or issuer.</summary>
    public string Name { get; }

    /// <summary>The notional: positive if we bought, pay a fixed rate or receive the first leg, and otherwise negative.</summary>
    public double Position { get; }

    public string Currency { get; }

    public DateOnly TradeDate { get; }

    /// <summary>The maturity, which is <see cref="DateOnly.MaxValue"/> for a perpetual.</summary>
    public DateOnly Maturity { get; }

    /// <summary>The coupon as a decimal, or 0 for a type that has none.</summary>
    public double Coupon { get; }

    public TradeStatus Status { get; }

    public string? NettingSet => Cells.Text(NettingSetColumn);

    public string? Book => Cells.Text(BookColumn);

    /// <summary>The fee that this row states, positive when we pay. Earlier rows may state others.</summary>
    public double Fee => Cells.Number(FeeColumn) ?? 0;

    public DateOnly? FeeDate => Cells.Date(FeeDateColumn);

    /// <summary>Whether it is a swap on an index or a bespoke pool.</summary>
    public bool IsOnPool => Type is "index_cds" or "tranche";

    /// <summary>Whether it has counterparty risk that is counted nowhere. A security or a cleared trade has none.</summary>
    public bool LacksNettingSet => NettingSet is null && Type is not ("bond" or "coco") && !Cells.Flag(ClearedColumn);

    /// <summary>The names under which a security is quoted: its id and its ISIN.</summary>
    public IEnumerable<string> QuoteNames => new[] { Id, Cells.Text(IsinColumn) }.OfType<string>().Distinct(Names.Comparer);

    /// <summary>The rows that state its fees, oldest first. No amendment or unwind erases an earlier row's fee.</summary>
    public IReadOnlyList<Trade> FeeRows => Fee == 0 ? EarlierFeeRows : [.. EarlierFeeRows, this];

    /// <summary>Whether an earlier row of the trade was in effect before this one.</summary>
    public bool IsAmendment { get; private init; }

    /// <summary>Whether a <see cref="TradeEvent"/> made this row, so that its fee is one of its own.</summary>
    public bool IsOfEvent => Cells.Has(TradeEvent.KindColumn);

    public override IReadOnlyList<BookRow> EarlierRows => EarlierFeeRows;

    public override string Key => Id;

    public override IEnumerable<InputKey> InputKeys => NettingSet is { } set
        ? [OnName(Name, Type).InputKey, InNettingSet(set).InputKey, All.InputKey]
        : [OnName(Name, Type).InputKey, All.InputKey];

    private IReadOnlyList<Trade> EarlierFeeRows { get; init; } = [];

    /// <summary>The live rows that this unwind overwrote, because it has no effective date or the same one as theirs.</summary>
    private IReadOnlyList<Trade> Overwritten { get; init; } = [];

    public static Query<Trade> OnName(string name, string type) => new(new($"{type}-trades", name));

    public static Query<Trade> InNettingSet(string nettingSet) => new(new("netted-trades", nettingSet));

    /// <summary>The same terms in a netting set.</summary>
    public Trade In(string nettingSet) => new(Cells.With(NettingSetColumn.Name, nettingSet));

    public override bool ExistsOn(DateOnly date) => TradeDate <= date && Status != TradeStatus.Cancelled;

    /// <summary>
    /// This row as it is stored when it overwrites others. A correction drops their fees, and an unwind keeps them.
    /// </summary>
    internal Trade Overwriting(IEnumerable<Trade> rows) => Status == TradeStatus.Terminated
        ? new(Cells)
        {
            // An event that replaces another of its date is a correction of it.
            Overwritten =
            [
                .. rows.SelectMany(row => row.Status == TradeStatus.Live ? [row] : row.Overwritten)
                    .Where(row => !(IsOfEvent && row.EffectiveDate == EffectiveDate)),
            ],
        }
        : this;

    /// <summary>This row with the fees of the rows that were in effect before it, back to the last cancellation.</summary>
    internal Trade After(IEnumerable<Trade> earlier)
    {
        var rows = earlier.SelectMany(row => row.Overwritten.Append(row)).Concat(Overwritten).ToList();
        rows.RemoveRange(0, rows.FindLastIndex(row => row.Status == TradeStatus.Cancelled) + 1);
        if (rows.Count == 0)
        {
            return this;
        }

        var history = rows.Select((row, index) => index == 0 ? row : new Trade(row.Cells) { IsAmendment = true });
        return new(Cells) { IsAmendment = true, EarlierFeeRows = [.. history.Where(row => row.Fee != 0)] };
    }
}
