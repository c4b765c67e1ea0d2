using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>The figures of one day, in the order in which reports list them.</summary>
/// <param name="Version">The snapshot's version, or null for the live results.</param>
public sealed record Snapshot(string Title, DateOnly Date, int? Version, IReadOnlyList<Figure> Figures)
{
    /// <summary>The tables of its controls, which a report for people adds to those of its figures.</summary>
    public IReadOnlyList<Section> Controls { get; init; } = [];

    public IEnumerable<ResultRow> Rows => Figures.Select(figure => ResultRow.Of(Date, Version, figure));

    public static Snapshot Of(Close close, IEnumerable<Figure> figures) => new(
        $"Close of {close.Date.ToIso()}, version {close.Version}{(close.Reason is { } why ? $" ({why})" : "")}"
            + (close.Decision is null ? "" : $", {SignOffs.Describe(close)}"),
        close.Date,
        close.Version,
        [.. ResultRow.InOrder(figures, figure => figure)]);
}
