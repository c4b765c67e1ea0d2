using System.ComponentModel.DataAnnotations;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Live;

/// <summary>The <c>History</c> section of the configuration.</summary>
public sealed class HistoryOptions
{
    [Range(typeof(TimeSpan), "00:00:00.01", "1.00:00:00")]
    public TimeSpan Interval { get; set; } = TimeSpan.FromMinutes(1);

    [Range(typeof(TimeSpan), "00:00:00", "3650.00:00:00")]
    public TimeSpan Retention { get; set; } = TimeSpan.FromDays(7);
}

/// <summary>The value of one live figure at one time of day.</summary>
public sealed record Sample(
    DateTime SampledAt, DateOnly Date, string Scope, string Id, string Measure, double? Value, string? Currency, string Status);

/// <summary>
/// Samples the live totals and netting sets whenever they have moved, and deletes the samples that are too old.
/// </summary>
internal sealed class IntradayHistory(
    HistoryOptions options, Database database, LiveResults live, TimeProvider clock, ILogger<IntradayHistory> log)
    : BackgroundLoop(options.Interval, log)
{
    private LiveView _lastSampled = LiveView.Empty;

    public List<Sample> Read(ResultFilter filter)
    {
        var measure = filter.Measure?.ToLowerInvariant();
        var samples = database.Read(session => (
            from row in session.Tables.History
            where (filter.Scope == null || row.Scope == filter.Scope) && (measure == null || row.Measure == measure)
            orderby row.SampledAt, row.Scope, row.Id, row.Measure
            select new Sample(
                DateTime.SpecifyKind(row.SampledAt, DateTimeKind.Utc), row.Date, row.Scope, row.Id, row.Measure, row.Value,
                row.Currency, row.Status)).ToList());
        return samples.FindAll(sample => filter.Id is null || Names.Match(filter.Id, sample.Id));
    }

    protected override Task RunOnce(CancellationToken stopping)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var view = live.Read();

        // The time is rounded down to the interval, so that several processes store the same sample only once.
        var sampledAt = now.AddTicks(-(now.Ticks % options.Interval.Ticks));
        var rows = view == _lastSampled ? [] : SampleRows(view, sampledAt);
        var expired = now - options.Retention;
        var hasExpired = database.Read(session => session.Tables.History.Any(row => row.SampledAt < expired));
        if (rows.Count == 0 && !hasExpired)
        {
            return Task.CompletedTask;
        }

        var isStored = database.Write(SequenceLock.None, session =>
        {
            session.LockTable("history");
            var history = session.Tables.History;
            history.Where(row => row.SampledAt < expired).ExecuteDelete();
            if (history.Any(row => row.SampledAt == sampledAt))
            {
                return false;
            }

            session.Insert("history", "sampled_at, date, scope, id, measure, value, currency, status", rows);
            return true;
        });
        if (isStored)
        {
            _lastSampled = view;
        }

        return Task.CompletedTask;
    }

    private static List<object?[]> SampleRows(LiveView view, DateTime sampledAt) =>
    [
        .. view.Figures(new(Scope.Book)).Concat(view.Figures(new(Scope.NettingSet)))
            .Select(figure => figure.Row)
            .Where(row => row is { RiskFactor: null, Bucket: null })
            .DistinctBy(row => (row.Scope, row.Id, row.Measure))
            .Select(row => new object?[]
            {
                sampledAt, row.Date, row.Scope, row.Id, row.Measure, row.Value, row.Currency, row.Status.ToText(),
            }),
    ];
}
