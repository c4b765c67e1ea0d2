using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Shared.Book;

/// <summary>The columns of the quotes table that make up a <see cref="QuoteKey"/>.</summary>
public static class QuoteKeyColumns
{
    public static Column Kind { get; } = Column.Choice("kind", [.. QuoteKind.All.Select(kind => kind.Name)]);
    public static Column Name { get; } = Column.Text("name");
    public static Column TenorColumn { get; } = Column.Tenor("tenor");
    public static Column Currency { get; } = Column.Currency("currency");
    public static Column Tier { get; } = Column.Code("tier");
    public static Column DocClause { get; } = Column.Code("doc_clause");
    public static Column Coupon { get; } = Column.NotNegative("coupon_bp");
    public static Column Attach { get; } = Column.Percent("attach_pct");
    public static Column Detach { get; } = Column.Percent("detach_pct");
    public static Column Strike { get; } = Column.Number("strike");

    public static QuoteKey KeyOf(Cells cells) => new(
        QuoteKind.Named(cells.RequiredText(Kind)),
        cells.RequiredText(Name),
        cells.Text(TenorColumn) is { } tenor ? Tenor.Parse(tenor) : null)
    {
        Currency = cells.Text(Currency),
        Tier = cells.Text(Tier),
        DocClause = cells.Text(DocClause),
        CouponBp = cells.Number(Coupon),
        AttachPct = cells.Number(Attach),
        DetachPct = cells.Number(Detach),
        Strike = cells.Number(Strike),
        Floating = cells.Text(RateName.QuoteColumn),
    };
}
