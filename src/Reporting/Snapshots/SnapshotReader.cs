using System.Text.Json;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Retention;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>Selects the snapshots to read. Without dates it selects the last one.</summary>
/// <param name="Version">The version, or null for each date's newest that is not void.</param>
public sealed record SnapshotChoice(DateOnly? From = null, DateOnly? To = null, int? Version = null)
{
    public static SnapshotChoice On(DateOnly? date, int? version = null) => new(date, date, version);
}

/// <summary>Finds sealed snapshots and reads their figures.</summary>
public sealed class SnapshotReader(Database database)
{
    /// <summary>The chosen snapshots: one version of each date, oldest date first.</summary>
    /// <exception cref="RefusedException">There is none; the message says what there is.</exception>
    public IReadOnlyList<Close> Find(SnapshotChoice choice)
    {
        if ((choice.From ?? choice.To) is { } earliest)
        {
            ArchiveLog.RefuseIfArchived(database, earliest);
        }

        var all = database.Read(session => choice.Version is null ? Close.Snapshots(session) : Close.AllVersions(session));
        if (all.Count == 0)
        {
            throw NotFound("no snapshot has been sealed in this store; use run or close first, or point --data at another");
        }

        var first = all[0].Date;
        var last = all[^1].Date;
        var (from, to) = choice is { From: null, To: null } ? (last, last) : (choice.From ?? first, choice.To ?? last);
        var dates = from == to ? $"of {from.ToIso()}" : $"from {from.ToIso()} to {to.ToIso()}";
        var inRange = all.FindAll(close => close.Date >= from && close.Date <= to);
        if (inRange.Count == 0)
        {
            throw NotFound(
                $"there is no snapshot {dates}; the sealed ones run from {first.ToIso()} to {last.ToIso()}{Nearest(all, from)}");
        }

        var chosen = inRange.Where(close => choice.Version is null || close.Version == choice.Version)
            .GroupBy(close => close.Date, (_, versions) => versions.Last()).ToList();
        if (chosen.Count == 0)
        {
            throw NotFound($"there is no version {choice.Version} {dates}; the newest is {inRange.Max(close => close.Version)}");
        }

        return chosen;
    }

    public Snapshot Read(Close close, ResultFilter filter) =>
        Snapshot.Of(close, Units(close, filter).SelectMany(unit => unit.Figures).Where(filter.Matches));

    /// <summary>The stored figures of a snapshot, by unit.</summary>
    /// <param name="filter">If it is given, units that hold none of its figures may be skipped.</param>
    internal List<StoredFigures> Units(Close close, ResultFilter? filter = null)
    {
        try
        {
            return database.Read(session => Outcomes.Figures(
                session, close.Id, filter?.Scope is { } scope ? StoredSummaries.Units(session, close, scope, filter.Id) : null));
        }
        catch (JsonException error)
        {
            throw new RefusedException($"version {close.Version} of {close.Date.ToIso()} is damaged: {error.Message}");
        }
    }

    private static string Nearest(List<Close> all, DateOnly date) =>
        (all.FindLast(close => close.Date < date), all.Find(close => close.Date > date)) is ({ } before, { } after)
            ? $", and the nearest are of {before.Date.ToIso()} and {after.Date.ToIso()}"
            : "";

    private static RefusedException NotFound(string message) => new(message, Refusal.NotFound);
}
