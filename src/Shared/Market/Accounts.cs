using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

/// <summary>A firm's reported figures as they stood on the day that one of them became known.</summary>
/// <param name="Date">The date of the balance sheet.</param>
/// <param name="CapitalRatio">
/// The capital ratio as a decimal, with the date on which it was reported; null if none has been.
/// </param>
public sealed record Accounts(DateOnly Date, double Assets, double Debt, (DateOnly Date, double Value)? CapitalRatio)
{
    /// <summary>The entity's column for the dates on which it will report.</summary>
    public static Column ReportDates { get; } = new(
        "report_dates",
        "dates such as 2015-01-29, separated by spaces",
        text => ParseDates(text).Contains(null)
            ? null
            : string.Join(' ', ParseDates(text).Order().Select(date => date?.ToIso())));

    /// <summary>The latest accounts. The result that uses them is stale if any of their figures is old.</summary>
    public static Accounts Latest(string name, IInputs inputs)
    {
        var quotes = inputs.Read(QuoteFamily.Accounts.Latest(name));
        var (assets, debtOrEquity, capitalRatio) = NewestFigures(quotes);
        inputs.NoteQuotesUsed(new[] { assets, debtOrEquity, capitalRatio }.OfType<Quote>());
        if (From(quotes) is { } accounts)
        {
            return accounts;
        }

        var hint = inputs.Read(QuoteFamily.Accounts.QuotedNames).Contains(name, Names.Comparer)
            ? $"; those dated at a period's end count only after {PublicationLag.Days.Name}, "
                + $"by default {PublicationLag.DefaultDays}"
            : "";
        throw new UnusableInputException($"{name} needs total_assets, and total_debt or book_equity{hint}");
    }

    /// <summary>Whether total assets, and total debt or book equity, have been reported.</summary>
    public static bool HasBalanceSheet(string name, IInputs inputs) =>
        From(inputs.Read(QuoteFamily.Accounts.Latest(name))) is not null;

    /// <summary>The accounts on each date on which a figure was reported, oldest first.</summary>
    /// <param name="figure">The kind of quote whose dates count. The default is the capital ratio.</param>
    public static List<Accounts> Reports(string name, IInputs inputs, QuoteKind? figure = null)
    {
        Quote[] all = [.. inputs.Read(QuoteFamily.Accounts.History(name)), .. inputs.Read(QuoteFamily.Accounts.Latest(name))];
        var kind = figure ?? QuoteKind.CapitalRatio;
        var dates = all.Where(quote => quote.Kind == kind).Select(quote => quote.Date).Distinct().Order();
        return [.. dates.Select(date => From(Array.FindAll(all, quote => quote.Date <= date))).OfType<Accounts>()];
    }

    public static IReadOnlyList<DateOnly> AnnouncedReports(string name, IInputs inputs) =>
        [.. ParseDates(inputs.Entity(name)?.Cells.Text(ReportDates) ?? "").OfType<DateOnly>()];

    private static IEnumerable<DateOnly?> ParseDates(string dates) =>
        dates.Split([' ', ';'], StringSplitOptions.RemoveEmptyEntries).Select(CellText.Date);

    private static Accounts? From(IReadOnlyList<Quote> quotes)
    {
        var (assets, debtOrEquity, ratio) = NewestFigures(quotes);
        if (assets is null || debtOrEquity is null)
        {
            return null;
        }

        var date = assets.Date > debtOrEquity.Date ? assets.Date : debtOrEquity.Date;
        var debt = debtOrEquity.Kind == QuoteKind.TotalDebt ? debtOrEquity.Value : assets.Value - debtOrEquity.Value;
        return new(date, assets.Value, debt, ratio is null ? null : (ratio.Date, ratio.Value / 100));
    }

    private static (Quote? Assets, Quote? DebtOrEquity, Quote? CapitalRatio) NewestFigures(IReadOnlyList<Quote> quotes)
    {
        Quote? Newest(params QuoteKind[] kinds) => quotes.Where(quote => kinds.Contains(quote.Kind)).Newest(kinds);
        return (Newest(QuoteKind.TotalAssets), Newest(QuoteKind.BookEquity, QuoteKind.TotalDebt), Newest(QuoteKind.CapitalRatio));
    }
}
