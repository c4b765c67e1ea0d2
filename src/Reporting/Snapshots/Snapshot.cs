using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>A sealed close and its figures, in the order in which reports list them.</summary>
public sealed record Snapshot(Close Close, IReadOnlyList<Figure> Figures)
{
    public IEnumerable<ResultRow> Rows => Figures.Select(figure => new ResultRow(Close.Date, Close.Version, figure));
}

/// <summary>One row of the results table.</summary>
/// <param name="Version">Null for a live result.</param>
public sealed record ResultRow(DateOnly Date, int? Version, Figure Figure)
{
    private static readonly string[] Scopes = [Scope.Book, Scope.NettingSet, Scope.Trade, Scope.Name];

    public static IReadOnlyList<string> Columns { get; } =
    [
        "date", "version", "scope", "id", "measure", "risk_factor", "bucket", "model", "official", "value", "std_error",
        "currency", "status", "reason",
    ];

    public object?[] Cells() =>
    [
        Date, Version, Figure.Scope, Figure.Id, Figure.Measure, Figure.RiskFactor, Figure.Bucket, Figure.Model, Figure.Official,
        Figure.Value, Figure.StdError, Figure.Currency, Figure.Status.ToText(), Figure.Reason,
    ];

    /// <summary>By scope, id and measure. Buckets keep the order in which their step gave them.</summary>
    internal static IEnumerable<T> InOrder<T>(IEnumerable<T> items, Func<T, Figure> figure) => items
        .OrderBy(item => Array.IndexOf(Scopes, figure(item).Scope))
        .ThenBy(item => figure(item).Id, Names.Comparer)
        .ThenBy(item => figure(item).Measure, StringComparer.Ordinal)
        .ThenBy(item => figure(item).Model, StringComparer.Ordinal);
}
