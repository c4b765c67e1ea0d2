using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

public static class QuoteSeries
{
    /// <summary>The quote of one kind that counts on each date up to today, oldest first.</summary>
    public static List<Quote> Series(this IInputs inputs, QuoteKind kind, string name)
    {
        // Most names have none, and then the history need not be fetched.
        var latest = inputs.Read(kind.Family.Latest(name));
        var all = latest.Count == 0 ? [] : inputs.Read(kind.Family.History(name)).Concat(latest);
        return [.. all.Where(quote => quote.Kind == kind).NewestBy(quote => quote.Date).Select(day => day.Quote)];
    }
}
