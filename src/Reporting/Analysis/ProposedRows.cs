using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Analysis;

/// <summary>The scenario that lays some rows over the book. Each replaces the stored row with its key.</summary>
internal sealed record ProposedRows(IReadOnlyList<BookRow> Proposed) : Scenario
{
    private readonly ILookup<InputKey, BookRow> _byInputKey = Proposed
        .SelectMany(row => row.InputKeys, (row, inputKey) => (Row: row, InputKey: inputKey))
        .ToLookup(pair => pair.InputKey, pair => pair.Row);

    /// <summary>Whether a query that finds a proposed row finds no stored one.</summary>
    public bool HidesOthers { get; init; }

    public override bool Touches(InputKey inputKey) => _byInputKey.Contains(inputKey);

    public override IReadOnlyList<object> Rows(InputKey inputKey, IReadOnlyList<object> stored)
    {
        var proposed = _byInputKey[inputKey];
        var others = stored.Cast<BookRow>().ExceptBy(proposed.Select(row => row.Key), row => row.Key, Names.Comparer);
        return [.. HidesOthers ? [] : others, .. proposed];
    }

    public override IReadOnlyList<Quote> Quotes(InputKey inputKey, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
        read(new(inputKey));
}
