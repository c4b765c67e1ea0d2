using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>The columns of the quotes table, and how a row becomes a quote.</summary>
public static class QuoteTable
{
    private static readonly Column Date = Column.Date("date");
    private static readonly Column Kind = Column.Choice("kind", [.. QuoteKind.All.Select(kind => kind.Name)]);
    private static readonly Column Name = Column.Text("name");
    private static readonly Column TenorColumn = new("tenor", "a tenor such as 5Y or 6M, or a date", CanonicalTenor);
    private static readonly Column Value = Column.Number("value");
    private static readonly Column Time = Column.Time("time");
    private static readonly Column Currency = Column.Currency("currency");
    private static readonly Column Tier = Column.Code("tier");
    private static readonly Column DocClause = Column.Code("doc_clause");
    private static readonly Column Coupon = Column.NotNegative("coupon_bp");
    private static readonly Column Attach = Column.Percent("attach_pct");
    private static readonly Column Detach = Column.Percent("detach_pct");
    private static readonly Column Strike = Column.Positive("strike");
    private static readonly Column Bid = Column.Number("bid");
    private static readonly Column Ask = Column.Number("ask");
    private static readonly Column Source = Column.Text("source");
    private static readonly Column SettlementDate = Column.Date("settlement_date");
    private static readonly Column Status = Column.Choice("status", "withdrawn");

    private static readonly (QuoteNeeds Need, Column Column)[] Needs =
    [
        (QuoteNeeds.Tenor, TenorColumn), (QuoteNeeds.Coupon, Coupon), (QuoteNeeds.Strikes, Attach), (QuoteNeeds.Strikes, Detach),
        (QuoteNeeds.Strike, Strike),
    ];

    internal static Column[] Required { get; } = [Date, Kind, Name];

    internal static Column[] Optional { get; } =
    [
        TenorColumn, Value, Time, Currency, Tier, DocClause, Coupon, Attach, Detach, Strike, Bid, Ask, Source, SettlementDate,
        Status,
    ];

    public static List<Numbered<Quote>> Read(Table table) => table.Read("quotes", Required, Optional, Read);

    private static Quote Read(Cells cells)
    {
        var (key, date) = (KeyOf(cells), cells.RequiredDate(Date));
        var (bid, ask, isWithdrawal) = (cells.Number(Bid), cells.Number(Ask), cells.Has(Status));
        CellException.ThrowIf(key.Kind == QuoteKind.Default && cells.Has(Value), Value, "must be blank for a default");
        CellException.ThrowIf(cells.Date(SettlementDate) < date, SettlementDate, "is before the quote's date");
        var value = key.Kind == QuoteKind.Default || isWithdrawal
            ? 0
            : cells.Number(Value) ?? (bid + ask) / 2 ?? cells.RequiredNumber(Value);
        return new(key, date, value)
        {
            Time = cells.Time(Time),
            Bid = bid,
            Ask = ask,
            Source = cells.Text(Source),
            SettlementDate = cells.Date(SettlementDate),
            IsWithdrawal = isWithdrawal,
        };
    }

    private static QuoteKey KeyOf(Cells cells)
    {
        var (kind, name) = (QuoteKind.Named(cells.RequiredText(Kind)), cells.RequiredText(Name));
        foreach (var (_, column) in Needs.Where(each => kind.Needs.HasFlag(each.Need) && !cells.Has(each.Column)))
        {
            throw new CellException(column, $"is blank or missing; {kind} needs {column.Expected}");
        }

        CellException.ThrowIf(cells.Number(Detach) <= cells.Number(Attach), Detach, "is not above attach_pct");
        CellException.ThrowIf(
            kind.Family == QuoteFamily.Rates && Currency.Canonical(name) is null, Name, $"must be {Currency.Expected}");
        CellException.ThrowIf(
            kind == QuoteKind.FxRate && !(name.Length == 6 && name.All(char.IsAsciiLetter)),
            Name,
            "must be a pair such as EURUSD");
        RateOptionQuotes.Check(kind, name, Name, cells.Has(Strike) ? Strike : null);
        return new(kind, name, cells.Text(TenorColumn) is { } tenor ? Tenor.Parse(tenor) : null)
        {
            Currency = cells.Text(Currency),
            Tier = cells.Text(Tier),
            DocClause = cells.Text(DocClause),
            CouponBp = cells.Number(Coupon),
            AttachPct = cells.Number(Attach),
            DetachPct = cells.Number(Detach),
            Strike = cells.Number(Strike),
        };
    }

    private static string? CanonicalTenor(string text) =>
        Cell.Date(text)?.ToIso() ?? (Tenor.TryParse(text) is { Date: null } period ? period.ToString() : null);
}
