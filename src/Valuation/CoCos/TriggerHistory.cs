using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>A bank's capital ratios and share prices of earlier dates.</summary>
internal sealed record TriggerHistory(IReadOnlyList<Quote> Quotes)
{
    /// <summary>Those of one kind, oldest first, and then the latest.</summary>
    public static IEnumerable<Quote> Of(QuoteKind kind, string name, IInputs inputs) =>
        inputs.Need<TriggerHistory>(name).Quotes.Concat(inputs.Read(kind.Family.Latest(name))).Where(quote => quote.Kind == kind);
}

/// <summary>A step of its own, so that a tick does not fetch the history again.</summary>
internal sealed class TriggerHistoryStep() : Step<TriggerHistory>("trigger-history", Stage.Valuation)
{
    protected override TriggerHistory Run(string subject, IInputs inputs) =>
        new([.. inputs.Read(QuoteFamily.Accounts.History(subject)), .. inputs.Read(QuoteFamily.SharePrice.History(subject))]);
}
