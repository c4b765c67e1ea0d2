using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Trades;

/// <summary>The columns of any bond. Types that have a column in common must share the very object.</summary>
internal static class SecurityColumns
{
    public static Column CouponsPerYear { get; } =
        Column.Number("coupons_per_year", "1, 2, 3, 4, 6 or 12", count => count is 1 or 2 or 3 or 4 or 6 or 12);

    public static Column IssueDate { get; } = Column.Date("issue_date");

    public static Column DayCount { get; } = Column.Choice("day_count", "30/360", "act/360", "act/365", "act/act");

    public static Column Isin { get; } = Column.Code("isin");

    public static Column[] All { get; } = [CouponsPerYear, IssueDate, DayCount, Isin];

    /// <summary>The names under which a security is quoted: its trade's id and its ISIN.</summary>
    public static IEnumerable<string> QuoteNames(this Trade trade) =>
        new[] { trade.Id, trade.Cells.Text(Isin) }.OfType<string>().Distinct(Names.Comparer);

    /// <summary>The security's quoted clean price, unless that is from before a date.</summary>
    public static Quote? CleanPrice(this Trade trade, IInputs inputs, DateOnly? notBefore)
    {
        var quote = trade.QuoteNames().SelectMany(name => inputs.Read(QuoteFamily.BondPrice.Latest(name)))
            .Where(each => !(each.Date < notBefore)).Newest();
        inputs.NoteAge(quote is null ? [] : [quote]);
        return quote;
    }
}
