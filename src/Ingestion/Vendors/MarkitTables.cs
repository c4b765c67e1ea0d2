using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Vendors;

/// <summary>Markit's composite files for names and indices, and the yield curves and static data that come with them.</summary>
internal static class MarkitTables
{
    private static readonly Column Date = QuoteTable.Date;
    private static readonly Column Ticker = Column.Text("Ticker");
    private static readonly Column RedCode = Column.Text("RedCode");
    private static readonly Column Recovery = Fraction("Recovery", maximum: 1);
    private static readonly Column Maturity = Column.Date("Maturity");
    private static readonly Column IndexPrice = Fraction("Composite Price", maximum: 5);
    private static readonly Column IndexSpread = Fraction("Composite Spread", maximum: 20);
    private static readonly Column FromDate = Column.Date("From Date");
    private static readonly Column Convention = Column.Text("Convention");
    private static readonly Column IndexRecovery = Fraction("Recovery Rate", maximum: 1);
    private static readonly Column IndexFactor = Fraction("Index Factor", maximum: 1);
    private static readonly Column ValuationDate = Column.Date("Valuation Date");
    private static readonly Column Instrument = Column.Choice("Instrument Type", "M", "S");
    private static readonly Column Rate = Fraction("Rate", maximum: 1);

    private static readonly Column CurveConvention = new(
        "Curve Convention",
        "a currency's ISDA convention, such as USD-ISDA",
        text => text.Split('-') is [var currency, var kind] && Names.Match(kind, "ISDA")
            ? QuoteTable.Currency.Canonical(currency)
            : null);

    private static readonly (Tenor Tenor, Column Column)[] Spreads =
    [
        .. "3m 6m 9m 1y 2y 3y 4y 5y 6y 7y 8y 9y 10y 15y 20y 30y".Split(' ')
            .Select(tenor => (Tenor.Parse(tenor), Fraction($"Spread{tenor}", maximum: 20))),
    ];

    public static IReadOnlyList<TableFormat> Formats { get; } =
    [
        Of(
            "Markit's composites of single names",
            [Date, Ticker, QuoteTable.Tier, QuoteTable.Currency, QuoteTable.DocClause, Recovery],
            [RedCode, .. Spreads.Select(spread => spread.Column)],
            SingleName,
            (Ticker, RedCode)),
        Of("Markit's composites of indices", [Date, RedCode, Maturity, IndexSpread], [IndexPrice], Index),
        Of("a yield curve", [ValuationDate, QuoteTable.TenorColumn, Instrument, Rate, CurveConvention], [], YieldPoint),
        Of("static data of indices", [RedCode, FromDate, IndexRecovery], [Convention, IndexFactor], IndexTerms),
        Of("static data of names", [RedCode, Convention], [], (_, _) => []),
    ];

    // The limit catches a column of percentages or basis points that has lost its % or bp.
    private static Column Fraction(string name, double maximum)
    {
        var expected = $"a number with %, or a decimal up to {CellText.Text(maximum)}";
        return Column.Number(name, expected, number => Math.Abs(number) <= maximum) with { Unit = NumberUnit.Fraction };
    }

    /// <param name="codes">The column that names a quote, and that of the name's other code.</param>
    private static TableFormat Of(
        string name, Column[] required, Column[] optional, Func<Cells, ReadContext, IEnumerable<Quote?>> read,
        (Column Name, Column Other)? codes = null)
    {
        var layout = new Layout(name, required, optional) { IsVendorFormat = true };
        return new(layout, table =>
        {
            var quotes = new VendorQuotes(table.Context);
            var alternativeCodes = new Dictionary<string, string>(Names.Comparer);
            List<Quote> ReadRow(Cells cells)
            {
                if (codes is var (nameColumn, otherColumn) && cells.Text(otherColumn) is { } code)
                {
                    alternativeCodes[cells.RequiredText(nameColumn)] = code;
                }

                return [.. read(cells, table.Context).OfType<Quote>()];
            }

            foreach (var (line, rowQuotes) in table.Read(layout, ReadRow))
            {
                rowQuotes.ForEach(quote => quotes.Add(line, quote));
                if (rowQuotes.Count == 0)
                {
                    table.Context.Skip(line, "without a quote");
                }
            }

            return Submission.Of(name, quotes.All, table.Context) with { AlternativeCodes = alternativeCodes };
        });
    }

    private static Quote? QuoteOf(QuoteKey key, DateOnly date, double? fraction) =>
        fraction is { } value ? VendorQuotes.FromDecimal(key, date, value) : null;

    private static IEnumerable<Quote?> SingleName(Cells row, ReadContext context)
    {
        var key = new QuoteKey(QuoteKind.Recovery, row.RequiredText(Ticker))
        {
            Currency = row.RequiredText(QuoteTable.Currency),
            Tier = row.RequiredText(QuoteTable.Tier),
            DocClause = row.RequiredText(QuoteTable.DocClause),
        };
        var date = row.RequiredDate(Date);
        return Spreads
            .Select(spread =>
                QuoteOf(key with { Kind = QuoteKind.CdsSpread, Tenor = spread.Tenor }, date, row.Number(spread.Column)))
            .Append(QuoteOf(key, date, row.Number(Recovery)));
    }

    private static IEnumerable<Quote?> Index(Cells row, ReadContext context)
    {
        var key = new QuoteKey(QuoteKind.IndexSpread, row.RequiredText(RedCode), Tenor.Until(row.RequiredDate(Maturity)))
        {
            CouponBp = VendorQuotes.StatedCoupon(context),
        };
        return
        [
            QuoteOf(key, row.RequiredDate(Date), row.Number(IndexSpread)),
            QuoteOf(key with { Kind = QuoteKind.IndexPrice }, row.RequiredDate(Date), row.Number(IndexPrice)),
        ];
    }

    private static IEnumerable<Quote?> YieldPoint(Cells row, ReadContext context)
    {
        var key = new QuoteKey(
            row.RequiredText(Instrument) == "M" ? QuoteKind.DepositRate : QuoteKind.SwapRate,
            row.RequiredText(CurveConvention),
            Tenor.Parse(row.RequiredText(QuoteTable.TenorColumn)));
        return [QuoteOf(key, row.RequiredDate(ValuationDate), row.Number(Rate))];
    }

    private static IEnumerable<Quote?> IndexTerms(Cells row, ReadContext context)
    {
        var index = row.RequiredText(RedCode);
        if (row.Number(IndexFactor) is < 1 and var factor)
        {
            context.Warn($"{index}'s factor of {CellText.Text(factor)} is not read: ours comes from its members' default quotes");
        }

        return [QuoteOf(new(QuoteKind.Recovery, index), row.RequiredDate(FromDate), row.Number(IndexRecovery))];
    }
}
