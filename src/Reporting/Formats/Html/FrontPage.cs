using RiskPipeline.Reporting.Limits;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Formats.Html;

/// <summary>How many subjects have a status, or how many limits are in a state.</summary>
public sealed record StateCount(string State, int Count);

/// <summary>One total of the whole book.</summary>
/// <param name="Change">The change since the previous close, or null if that close has no comparable figure.</param>
/// <param name="PreviousState">Why the figure of that close is in doubt: its status, or "outdated". Null if it is not.</param>
public sealed record TotalTile(
    string Label, string? Currency, Status Status, double Value, double? Change, string? PreviousState);

/// <summary>A chart and its caption.</summary>
public sealed record CaptionedChart(string Title, string Currency, string Svg);

/// <summary>
/// What the top of the HTML report shows: whether the day can be trusted, its totals and their change, and charts.
/// </summary>
/// <param name="earlierCloses">The summaries of the whole book at the closes before <paramref name="day"/>, oldest first.</param>
public sealed class FrontPage(Snapshot day, IReadOnlyList<Summary> earlierCloses)
{
    private const int MaxBars = 8;

    private static readonly (string Measure, string Heading)[] TileMeasures =
        [.. DailyReport.ValueColumns, (Measure.Cs01, "CS01")];

    /// <summary>The inputs that have changed since the day was sealed, or null if it is up to date.</summary>
    public string? Outdated { get; init; }

    public bool IsPreviousOutdated { get; init; }

    public DateOnly? PreviousDate => earlierCloses.Count > 0 ? earlierCloses[^1].Date : null;

    public bool IsAllOk => day.Figures.All(figure => !figure.Official || figure.Status == Status.Ok);

    /// <summary>Counts the trades, netting sets and names that are not ok, by their worst status.</summary>
    public IReadOnlyList<StateCount> StatusCounts() =>
    [
        .. from figure in day.Figures
           where figure.Official && figure.Scope is Scope.Trade or Scope.NettingSet or Scope.Name or Scope.Index
           where StatusOrigin.IsOwn(figure)
           group figure.Status by (figure.Scope, figure.Id) into statuses
           group statuses by statuses.Max() into subjects
           where subjects.Key != Status.Ok
           orderby subjects.Key descending
           select new StateCount(subjects.Key.ToText(), subjects.Count()),
    ];

    public IReadOnlyList<StateCount> LimitCounts() =>
    [
        .. day.Figures.Where(figure => figure.Measure == Measure.LimitHeadroom)
            .CountBy(headroom => LimitState.Of(headroom.Value))
            .OrderBy(state => state.Key, StringComparer.Ordinal)
            .Select(state => new StateCount(state.Key, state.Value)),
    ];

    public IEnumerable<TotalTile> Tiles()
    {
        foreach (var (measure, label) in TileMeasures)
        {
            if (Total(measure) is { Value: { } value } total)
            {
                var previous = earlierCloses.Count > 0 ? ComparableValue(earlierCloses[^1], total) : null;
                yield return new(label, total.Currency, total.Status, value, value - previous, PreviousState(measure));
            }
        }
    }

    public IEnumerable<CaptionedChart> Charts()
    {
        if (earlierCloses.Count > 0 && Total(Measure.Pv)?.Currency is { } currency)
        {
            yield return new("PV", currency, ReportCharts.Lines(History("PV", Measure.Pv)));
            yield return new(
                "CVA and DVA", currency, ReportCharts.Lines(History("CVA", Measure.Cva), History("DVA", Measure.Dva)));
        }

        // Bars in different currencies cannot share a scale.
        var cvasByCurrency = day.Figures
            .Where(figure => Headline.Is(figure) && figure is { Scope: Scope.NettingSet, Measure: Measure.Cva, Value: > 0 })
            .GroupBy(cva => cva.Currency ?? "");
        foreach (var cvas in cvasByCurrency)
        {
            var largest = cvas.OrderByDescending(cva => cva.Value).Take(MaxBars).Select(cva => (cva.Id, cva.Value!.Value));
            yield return new("Largest CVA", cvas.Key, ReportCharts.Bars([.. largest]));
        }
    }

    /// <summary>The same total at an earlier close, or null if it was missing then or in another currency.</summary>
    private static double? ComparableValue(Summary close, Figure? total)
    {
        if (total is null || !close.Figures.TryGetValue(total.Measure, out var earlier))
        {
            return null;
        }

        return earlier.Currency == total.Currency ? earlier.Value : null;
    }

    private string? PreviousState(string measure)
    {
        if (earlierCloses is [.., var previous] && previous.Figures.GetValueOrDefault(measure) is { Status: > Status.Ok } figure)
        {
            return figure.Status.ToText();
        }

        return IsPreviousOutdated ? "outdated" : null;
    }

    private Figure? Total(string measure) => day.Figures.FirstOrDefault(
        figure => Headline.Is(figure) && figure is { Scope: Scope.Book, Id: Trade.WholeBook } && figure.Measure == measure);

    private TimeSeries History(string label, string measure)
    {
        var total = Total(measure);
        var earlier = earlierCloses.Select(close => (close.Date, ComparableValue(close, total)));
        return new(label, [.. earlier, (day.Date, total?.Value)]);
    }
}
