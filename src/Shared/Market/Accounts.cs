using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

/// <summary>A firm's reported figures as they stood on the day that one of them became known.</summary>
/// <param name="CapitalRatio">As a decimal, with the date on which it was reported; null if none has been.</param>
public sealed record Accounts(DateOnly Date, double Assets, double Debt, (DateOnly Date, double Value)? CapitalRatio)
{
    /// <summary>The latest, noted as stale if any part is old.</summary>
    public static Accounts Latest(string name, IInputs inputs)
    {
        var quotes = inputs.Read(QuoteFamily.Accounts.Latest(name));
        inputs.NoteAge(Parts(quotes).OfType<Quote>());
        return From(quotes) ?? throw new UnusableInputException($"{name} needs total_assets, and total_debt or book_equity");
    }

    /// <summary>Those of each earlier date on which a capital ratio was reported, oldest first.</summary>
    public static List<Accounts> EarlierReports(string name, IInputs inputs)
    {
        var history = inputs.Read(QuoteFamily.Accounts.History(name));
        return
        [
            .. history.Where(quote => quote.Kind == QuoteKind.CapitalRatio).Select(quote => quote.Date).Distinct()
                .Select(date => From([.. history.Where(quote => quote.Date <= date)])).OfType<Accounts>(),
        ];
    }

    private static Accounts? From(IReadOnlyList<Quote> quotes) => Parts(quotes) is [{ } assets, { } claims, var ratio]
        ? new(
            new[] { assets.Date, claims.Date, ratio?.Date ?? default }.Max(),
            assets.Value,
            claims.Kind == QuoteKind.TotalDebt ? claims.Value : assets.Value - claims.Value,
            ratio is null ? null : (ratio.Date, ratio.Value / 100))
        : null;

    private static Quote?[] Parts(IReadOnlyList<Quote> quotes)
    {
        Quote? Newest(params QuoteKind[] kinds) => quotes.Where(quote => kinds.Contains(quote.Kind)).Newest(kinds);
        return [Newest(QuoteKind.TotalAssets), Newest(QuoteKind.BookEquity, QuoteKind.TotalDebt), Newest(QuoteKind.CapitalRatio)];
    }
}
