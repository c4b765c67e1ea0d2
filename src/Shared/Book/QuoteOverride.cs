namespace RiskPipeline.Shared.Book;

/// <summary>
/// A row of the quotes table whose source is <c>override</c>. It is stored with the book, so that no quote, resend or withdrawal
/// of another source can replace it.
/// </summary>
public sealed class QuoteOverride : OverrideRow
{
    public const string Source = "override";

    private static readonly Column ValueColumn = Column.Number("value");
    private static readonly Column BidColumn = Column.Number("bid");
    private static readonly Column AskColumn = Column.Number("ask");
    private static readonly Column SettlementColumn = Column.Date("settlement_date");

    public QuoteOverride(Cells cells)
        : base(QuoteOverrides, cells)
    {
        QuoteKey = QuoteKeyColumns.KeyOf(cells);
        Value = IsWithdrawn ? 0 : cells.RequiredNumber(ValueColumn);
        CellException.ThrowIf(
            QuoteKey.Kind.Family.IsOfEvents && Expires is not null,
            ExpiresColumn,
            $"does not apply to {QuoteKey.Kind}, whose override corrects its own date alone");
    }

    public static BookTable QuoteOverrides { get; } =
        new("quote overrides", [], [], cells => new QuoteOverride(cells)) { DatedBy = DateColumn };

    public QuoteKey QuoteKey { get; }

    public override double Value { get; }

    public override string Subject => QuoteKey.ToString();

    public override string Key => QuoteKey.Identity();

    public override IEnumerable<InputKey> InputKeys
    {
        get
        {
            var family = QuoteKey.Kind.Family;
            var name = QuoteKey.Name;
            return [QuoteKey.InputKey, family.Earlier(name).InputKey, family.History(name).InputKey, family.QuotedNames.InputKey];
        }
    }

    protected override bool CorrectsItsDate => QuoteKey.Kind.Family.IsOfEvents;

    /// <summary>The override as a quote of some date that outranks every source.</summary>
    public Quote AsQuote(DateOnly date, BookSettings settings) => new(QuoteKey, date, Value)
    {
        Source = Source,
        Bid = Cells.Number(BidColumn),
        Ask = Cells.Number(AskColumn),
        SettlementDate = Cells.Date(SettlementColumn),
        Override = this,
        Precedence = Precedence.AboveEverySource(settings),
    };
}
