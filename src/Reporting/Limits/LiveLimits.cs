using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Limits;

/// <summary>
/// Accounts for every stored limit between closes. One on a figure that only a close has is held against the last close, and one
/// whose figure is not ready is unchecked.
/// </summary>
internal static class LiveLimits
{
    // A close has these too, but its figure must not stand in for a live one that is on its way.
    private static readonly HashSet<string> LiveMeasures =
    [
        .. Measure.Values, .. Measure.Sensitivities, .. Measure.OfAdjustments.Keys,
        .. Measure.Sensitivities.Select(Measure.OfHedgesHeld), .. Measure.Sensitivities.Select(Measure.OfNet),
        Measure.CleanPv, Measure.ParSpread, Measure.MemberCs01, Measure.HedgeNotional, Measure.CvaHedgeNotional,
        Measure.NetHedgeNotional, Measure.CvaMemberCs01,
    ];

    /// <summary>The checks, each with the close whose figure it uses, or with null for a live figure.</summary>
    public static List<(LimitCheck Check, Close? Close)> Check(IInputs inputs, Archive archive)
    {
        var view = archive.LiveView;
        var figures = view.WithTotals.SelectMany(unit => unit.Figures);
        var live = LimitCheck.All(figures, inputs, isClose: false).ToLookup(check => check.Limit.Key);
        List<(LimitCheck, Close?)> checks = [];
        foreach (var limit in inputs.Read(RiskLimit.All))
        {
            checks.AddRange(live[limit.Key].Select(check => (check, (Close?)null)));
            var isPending = view.Unvalued.Affects(limit.Measure);
            if (!live.Contains(limit.Key))
            {
                checks.AddRange(WithoutLiveFigure(limit, isPending, archive));
            }
            else if (isPending && limit is { Id: null, Scope: Scope.Trade or Scope.NettingSet })
            {
                checks.Add((LimitCheck.Unchecked(limit, "some trades or netting sets are not yet valued"), null));
            }
        }

        return checks;
    }

    private static IEnumerable<(LimitCheck, Close?)> WithoutLiveFigure(RiskLimit limit, bool isPending, Archive archive)
    {
        if (LiveMeasures.Contains(limit.Measure))
        {
            var why = isPending ? "is not yet computed" : "is not among the live results";
            return [(LimitCheck.Unchecked(limit, $"{limit.Measure} {why}"), null)];
        }

        if (archive.LastClose is not { } close)
        {
            return [(LimitCheck.Unchecked(limit, $"{limit.Measure} is not among the live results, and there is no close"), null)];
        }

        var figures = archive.Figures(close, new(limit.Scope, limit.Id));
        Caveat[] outdated = close.Outdated is { } changes ? [new(Status.Stale, $"the close is outdated ({changes})")] : [];
        return
            from check in LimitCheck.Of(limit, figures)
            select (check with { Figure = check.Figure.WithCaveats([.. check.Figure.Caveats(), .. outdated]) }, (Close?)close);
    }
}
