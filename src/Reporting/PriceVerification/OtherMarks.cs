using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.PriceVerification;

/// <summary>The scenario that replaces the quotes of some input keys.</summary>
internal sealed record OtherMarks(IReadOnlyDictionary<InputKey, IReadOnlyList<Quote>> Replaced) : Scenario
{
    /// <summary>Whether trades also lose the prices that people have set, and so are valued by their models.</summary>
    public bool DropsPriceOverrides { get; init; }

    /// <summary>The scenario in which some quotes take the place of those with their keys, or are added.</summary>
    public static OtherMarks Of(IInputReader desk, IEnumerable<Quote> quotes) => new(
        quotes.GroupBy(quote => quote.Key.InputKey).ToDictionary(
            given => given.Key,
            IReadOnlyList<Quote> (given) =>
            [
                .. given.UnionBy(desk.Read(given.Key).Cast<Quote>(), quote => quote.Key.Identity())
                    .OrderBy(quote => quote.Key.Identity(), StringComparer.Ordinal),
            ]));

    public override bool Touches(InputKey inputKey) =>
        Replaced.ContainsKey(inputKey) || (DropsPriceOverrides && inputKey == PriceOverride.All.InputKey);

    public override IReadOnlyList<Quote> Quotes(InputKey inputKey, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
        Replaced[inputKey];

    public override IReadOnlyList<object> Rows(InputKey inputKey, IReadOnlyList<object> stored) => [];
}
