using System.Collections.Immutable;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Live;

/// <summary>Reads the live results. It caches them, and fetches only the units that have been replaced since.</summary>
public sealed class LiveResults(Database database, Evaluators evaluators, TimeProvider clock)
{
    // The view live_results has the same limit and the same words.
    private static readonly TimeSpan MaxLag = TimeSpan.FromMinutes(1);
    private static readonly Caveat Lags = new(Status.Stale, "does not yet reflect inputs that came over a minute ago");

    private readonly Lock _lock = new();
    private (LiveView View, long Sequence, PendingFigures Unvalued) _cached = (LiveView.Empty, 0, default);

    public LiveView Read()
    {
        lock (_lock)
        {
            _cached = database.Read(Refresh);
            return _cached.View;
        }
    }

    private static StoredFigures AsLagging(StoredFigures unit) => unit with
    {
        Revision = ~unit.Revision,
        Figures = Array.ConvertAll(unit.Figures, figure => figure.Status == Status.Ok ? figure.WithCaveats([Lags]) : figure),
    };

    private static PendingFigures ReadUnvalued(SqlSession session)
    {
        var stages = session.Query(
            $"select distinct stage from units where run = {Outcomes.LiveRun} and valued_at is null",
            row => (Stage)row.Integer());
        return new(
            Values: stages.Contains(Stage.Valuation) || stages.Contains(Stage.SlowValuation),
            TradeSensitivities: stages.Contains(Stage.Risk),
            NettingSetSensitivities: stages.Contains(Stage.SlowRisk));
    }

    private (LiveView, long, PendingFigures) Refresh(SqlSession session)
    {
        var sequence = Head.Read(session).Sequence;
        var unvalued = ReadUnvalued(session);

        // While the plan lags, any unit may have been added or dropped. A unit that lags counts as another revision of itself.
        var lagging = PendingWork.Lagging(session, clock.GetUtcNow().UtcDateTime - MaxLag);
        var planLags = lagging.Contains($"{Plan.Unit}");
        bool IsLagging(string unit) => planLags || lagging.Contains(unit);
        var revisions = Outcomes.LiveRevisions(session)
            .ToDictionary(unit => unit.Key, unit => IsLagging(unit.Key) ? ~unit.Value : unit.Value);
        var cachedUnits = _cached.View.Units;
        var replaced = revisions.Where(unit => cachedUnits.GetValueOrDefault(unit.Key)?.Revision != unit.Value)
            .Select(unit => unit.Key).ToList();

        // A batch that changes no unit may still change the exchange rates of the totals.
        var hasSameUnits = replaced.Count == 0 && cachedUnits.Count == revisions.Count;
        if (hasSameUnits && sequence == _cached.Sequence && unvalued == _cached.Unvalued)
        {
            return _cached;
        }

        var fetched = Outcomes.Figures(session, Outcomes.LiveRun, replaced)
            .Select(unit => KeyValuePair.Create(unit.Unit, IsLagging(unit.Unit) ? AsLagging(unit) : unit));
        var units = cachedUnits.RemoveRange(cachedUnits.Keys.Where(unit => !revisions.ContainsKey(unit))).SetItems(fetched);
        return (new(units, ComputedOnce(() => Sum(units, unvalued))) { Unvalued = unvalued }, sequence, unvalued);
    }

    /// <summary>
    /// Lets concurrent requests share one computation of the totals. Unlike the default mode of <see cref="Lazy{T}"/>, it does
    /// not cache an exception.
    /// </summary>
    private static Lazy<StoredFigures?> ComputedOnce(Func<StoredFigures?> sum)
    {
        var sumLock = new Lock();
        StoredFigures? totals = null;
        StoredFigures? Get()
        {
            lock (sumLock)
            {
                return totals ??= sum();
            }
        }

        return new(Get, LazyThreadSafetyMode.PublicationOnly);
    }

    private StoredFigures? Sum(ImmutableSortedDictionary<string, StoredFigures> units, PendingFigures unvalued)
    {
        var parts = units.Values.Where(unit => Array.Exists(unit.Figures, figure => figure.Scope != Scope.Name)).ToList();
        if (parts.Count == 0 || evaluators.Live() is not { } market)
        {
            return null;
        }

        var totals = Totals.Evaluate(market, units.Values.SelectMany(unit => unit.Figures), unvalued);
        return new($"{totals.Unit}", 0, parts.Min(unit => unit.Date), parts.Min(unit => unit.Sequence), [.. totals.Figures]);
    }
}
