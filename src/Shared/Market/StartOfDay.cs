using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

/// <summary>The market before today's quotes, on which slow parameters are fitted so that a tick does not rerun them.</summary>
public sealed record StartOfDay : Scenario
{
    /// <summary>
    /// Fits on the quotes of earlier dates, or on the day's own where those are missing, stale or cannot be fitted.
    /// </summary>
    public static T Fit<T>(IInputs inputs, Func<IInputs, T> fit)
        where T : class
    {
        var earlier = inputs.With(new StartOfDay()).Attempt("start of day", fit);
        return earlier.Caveats.Any(caveat => caveat.Status is Status.Stale or Status.Failed)
            ? fit(inputs)
            : inputs.Inherit(earlier);
    }

    public override bool Touches(Topic topic) =>
        QuoteFamily.Of(topic) is (var family, QuoteHorizon.Latest) && family != QuoteFamily.CreditEvents;

    public override IReadOnlyList<Quote> Quotes(Topic topic, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
        read(QuoteFamily.Of(topic)!.Value.Family.Earlier(topic.Subject)) is [_, ..] earlier ? earlier : read(new(topic));
}
