using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Summaries;

/// <summary>An official figure that has no risk factor and no bucket.</summary>
public sealed record Headline(double? Value, double? StdError, string? Currency, Status Status)
{
    internal static bool Is(Figure figure) => figure is { Official: true, RiskFactor: null, Bucket: null };

    internal static Headline Of(Figure figure) => new(figure.Value, figure.StdError, figure.Currency, figure.Status);
}

/// <summary>One trade, netting set, name or total on one day: its rows of the results table, gathered into one object.</summary>
/// <param name="Version">The version of the snapshot, or null for the live results.</param>
/// <param name="Status">The worst status among its own official figures, including those in buckets.</param>
/// <param name="Terms">The cells of its row in the book, if it has one.</param>
/// <param name="Figures">Its headline figures, keyed by measure.</param>
public sealed record Summary(
    DateOnly Date, int? Version, string Scope, string Id, Status Status, string? Reason,
    IReadOnlyDictionary<string, string> Terms, IReadOnlyDictionary<string, Headline> Figures)
{
    /// <summary>Summarises the figures of one subject.</summary>
    internal static Summary Of(DateOnly date, int? version, IEnumerable<Figure> figures, BookTerms terms)
    {
        var headlines = new SortedDictionary<string, Headline>(StringComparer.Ordinal);
        Figure? worst = null;

        // A name without quotes has no figure of its own, so it takes the status of the risks that are totalled under it.
        var hasOwnFigures = figures.Any(figure => figure.Official && StatusOrigin.IsOwn(figure));
        foreach (var figure in figures.Where(figure => figure.Official))
        {
            if (figure.Status > (worst?.Status ?? Status.Ok) && (!hasOwnFigures || StatusOrigin.IsOwn(figure)))
            {
                worst = figure;
            }

            if (Headline.Is(figure))
            {
                headlines[figure.Measure] = Headline.Of(figure);
            }
        }

        var (scope, id, _, _) = figures.First();
        var reason = scope == Shared.Results.Scope.Book ? WithPvReason(worst?.Reason, figures) : worst?.Reason;
        return new(date, version, scope, id, worst?.Status ?? Status.Ok, reason, terms.Of(scope, id), headlines);
    }

    internal static (string Scope, string Key) KeyOf(Figure figure) => (figure.Scope, Names.Key(figure.Id));

    // The reason for a book's partial CVA must not hide one about its PV, such as an old exchange rate.
    private static string? WithPvReason(string? reason, IEnumerable<Figure> figures)
    {
        var pvReason = figures.FirstOrDefault(figure => figure is { Measure: Measure.Pv, Status: not Status.Ok })?.Reason;
        return reason is null || pvReason is null || reason.Contains(pvReason, StringComparison.Ordinal)
            ? reason
            : $"{reason}; {pvReason}";
    }
}
