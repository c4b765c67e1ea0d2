using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Reporting.Limits;

/// <summary>One limit, checked against one figure. A missing figure is treated as failed, and is never within a limit.</summary>
internal sealed record LimitCheck(RiskLimit Limit, Figure Figure)
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "limit", "scope", "id", "measure", "risk_factor", "bucket", "value", "min", "max", "headroom", "usage_pct", "state",
        "currency", "status", "reason",
    ];

    /// <summary>How far the figure is from its nearer bound; below 0 in a breach.</summary>
    public double? Headroom => Figure.Value is { } value
        ? Math.Min(Limit.Max - value ?? double.MaxValue, value - Limit.Min ?? double.MaxValue)
        : null;

    /// <summary>The figure as a percentage of the bound on its side of 0, if there is one.</summary>
    public double? Usage
    {
        get
        {
            if (Figure.Value >= 0)
            {
                return Limit.Max > 0 && !(Limit.Min > 0) ? 100 * Figure.Value / Limit.Max : null;
            }

            return Limit.Min < 0 && !(Limit.Max < 0) ? 100 * Figure.Value / Limit.Min : null;
        }
    }

    public string State => LimitState.Of(Headroom);

    /// <summary>A sort key that puts breaches first, then limits that cannot be checked, and then the rest.</summary>
    public int SeverityRank => Headroom switch
    {
        < 0 => 0,
        null => 1,
        _ => 2,
    };

    /// <summary>Checks every stored limit against the figures.</summary>
    /// <param name="isClose">
    /// Whether the figures are a close's. If not, limits on measures that only a close has are skipped.
    /// </param>
    public static IEnumerable<LimitCheck> All(IEnumerable<Figure> figures, IInputs inputs, bool isClose)
    {
        var limits = inputs.Read(RiskLimit.All);
        if (limits.Count == 0)
        {
            return [];
        }

        var limited = limits.Select(limit => (limit.Scope, limit.Measure)).ToHashSet();
        var ofLimited = figures.Where(figure => figure.Official && limited.Contains((figure.Scope, figure.Measure)))
            .ToLookup(figure => (figure.Scope, figure.Measure));
        var failedSets = figures.Where(IsFailedSet).ToList();
        return limits.Where(limit => isClose || ofLimited.Contains((limit.Scope, limit.Measure)))
            .SelectMany(limit => Of(
                limit, [.. ofLimited[(limit.Scope, limit.Measure)], .. limit.Measure == Measure.Cva ? [] : failedSets]));
    }

    /// <summary>Checks one limit against official figures, of which it picks those that it bounds.</summary>
    public static IEnumerable<LimitCheck> Of(RiskLimit limit, IReadOnlyList<Figure> figures)
    {
        static bool Matches(string? wanted, string? actual) => wanted is null || Names.Match(wanted, actual);

        var present = figures.Where(figure => figure.Scope == limit.Scope && figure.Measure == limit.Measure).ToList();

        // A netting set that fails has no profile and few sensitivities, but must not drop out of a limit on every set.
        var lacking =
            from set in figures
            where IsFailedSet(set) && limit.Scope == set.Scope && !present.Exists(figure => figure.Id == set.Id)
            select set with { Measure = limit.Measure, RiskFactor = limit.RiskFactor, Bucket = limit.Bucket };
        var checks =
            from figure in present.Concat(lacking)
            where Matches(limit.Id, figure.Id)
            where Matches(limit.RiskFactor, figure.RiskFactor) && Matches(limit.Bucket, figure.Bucket)

            // A limit on each book is not one on their sum.
            where limit.Id is not null || figure is not { Scope: Scope.Book, Id: Trade.WholeBook }
            group new LimitCheck(limit, figure) by figure.Id into subject
            select Representative([.. subject]);
        var description = string.Join(' ', new[] { limit.Id, limit.Measure, limit.RiskFactor, limit.Bucket }.OfType<string>());
        return checks.OrderBy(check => check.Figure.Id, Names.Comparer)
            .DefaultIfEmpty(Unchecked(limit, $"the results have no {limit.Scope} figure {description}"));
    }

    /// <summary>The check of a limit that has no figure.</summary>
    public static LimitCheck Unchecked(RiskLimit limit, string reason)
    {
        var missing =
            new Figure(limit.Scope, limit.Id ?? "", limit.Measure) { RiskFactor = limit.RiskFactor, Bucket = limit.Bucket };
        return new(limit, missing.WithCaveats([new(Status.Failed, reason)]));
    }

    public object?[] Cells() =>
    [
        Limit.Key, Figure.Scope, Figure.Id, Figure.Measure, Figure.RiskFactor, Figure.Bucket, Figure.Value, Limit.Min, Limit.Max,
        Headroom, Usage, State, Figure.Currency, Figure.Status.ToText(), Figure.Status == Status.Ok ? null : Figure.Reason,
    ];

    /// <summary>The check as rows of the results table.</summary>
    public IEnumerable<Figure> Figures()
    {
        var (side, bound) = Figure.Value > Limit.Max ? ("above", Limit.Max) : ("below", Limit.Min);
        var description =
            string.Join(' ', new[] { Figure.Id, Figure.Measure, Figure.RiskFactor, Figure.Bucket }.OfType<string>());
        Caveat[] breach = Headroom < 0
            ? [new(Status.Ok, Invariant($"{description} is {Figure.Value:#,0.##}, {side} {bound:#,0.##}"))]
            : [];
        var headroom = new Figure(Scope.Limit, Limit.Key, Measure.LimitHeadroom, Headroom)
        {
            RiskFactor = Figure.Id is "" ? null : Figure.Id,
            Currency = Figure.Currency,
        };
        return
        [
            headroom.WithCaveats([.. Figure.Caveats(), .. breach]),
            .. Usage is null ? [] : new[] { headroom.Ratio(Measure.LimitUsage, Usage).WithCaveats(Figure.Caveats()) },
        ];
    }

    private static bool IsFailedSet(Figure figure) =>
        figure is { Official: true, Scope: Scope.NettingSet, Measure: Measure.Cva, Status: Status.Failed };

    /// <summary>The whole figure if there is one; else the worst part, such as a profile's peak or the worst scenario.</summary>
    private static LimitCheck Representative(List<LimitCheck> checks) =>
        checks.Find(check => check.Figure is { RiskFactor: null, Bucket: null })
        ?? checks.OrderBy(check => check.SeverityRank).ThenBy(check => check.Headroom)
            .ThenBy(check => check.Figure.RiskFactor, Names.Comparer).First();
}
