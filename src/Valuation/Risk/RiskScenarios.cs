using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Risk;

/// <summary>Every CDS and index quote wider by some basis points.</summary>
internal sealed record SpreadShift(double BasisPoints) : Scenario
{
    public override bool Touches(Topic topic) =>
        QuoteFamily.Of(topic) is (var family, QuoteHorizon.Latest) && (family == QuoteFamily.Cds || family == QuoteFamily.Index);

    public override IReadOnlyList<Quote> Quotes(Topic topic, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
    [
        .. read(new(topic)).Select(quote => quote.Kind == QuoteKind.CdsUpfront || quote.Kind == QuoteKind.IndexPrice
            ? quote with { SpreadShiftBp = quote.SpreadShiftBp + BasisPoints }
            : quote with { Value = quote.Value + BasisPoints }),
    ];

    // Refitted to unchanged tranche prices, correlation would absorb the shift and hide the risk.
    public override bool Holds(Type fit) => fit.IsAssignableTo(typeof(ICorrelationFit));
}

/// <summary>Every rate quote higher by a basis point.</summary>
/// <param name="Held">A kind of fit that is not done again.</param>
internal sealed record RateShift(Type? Held = null) : Scenario
{
    public override bool Holds(Type fit) => fit == Held;

    public override bool Touches(Topic topic) => QuoteFamily.Of(topic) == (QuoteFamily.Rates, QuoteHorizon.Latest);

    public override IReadOnlyList<Quote> Quotes(Topic topic, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
        [.. read(new(topic)).Select(quote => quote with { Value = quote.Value + 0.01 })];
}

/// <summary>One name defaults today, at its quoted recovery.</summary>
internal sealed record DefaultNow(string Name, DateOnly Today) : Scenario
{
    public override bool Touches(Topic topic) => topic == QuoteFamily.CreditEvents.Latest(Name).Topic;

    public override IReadOnlyList<Quote> Quotes(Topic topic, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
        [.. read(new(topic)), new(new(QuoteKind.Default, Name), Today, 0)];

    // Today's index and tranche quotes still include the name, so they must not be fitted to the pool without it.
    public override bool Holds(Type fit) => fit.IsAssignableTo(typeof(ICorrelationFit)) || fit == typeof(IndexBasis);
}
