using System.Net.Mime;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RiskPipeline.Reporting.Limits;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Live;

/// <summary>
/// Publishes official live results and sealed snapshots as plain JSON, each at least once. What the broker has not confirmed
/// is sent again, and all live results are sent when a process starts and when the store's epoch changes.
/// </summary>
internal sealed class ResultsExchange(
    Broker broker, Database database, LiveResults live, SnapshotReader snapshots, ILogger<ResultsExchange> log)
    : BackgroundLoop(TimeSpan.FromSeconds(1), log), IBrokerClient, IAsyncDisposable
{
    private const int MaxRowsPerMessage = 1_000;

    private readonly BrokerChannel _channel =
        new(broker, channel => channel.ExchangeDeclareAsync(Queues.ResultsExchange, ExchangeType.Topic, durable: true));

    private LiveView _published = LiveView.Empty;
    private string? _epoch;

    public bool IsConnected => _channel.IsOpen;

    protected override double CooldownFactor => 9;

    public ValueTask DisposeAsync() => _channel.DisposeAsync();

    protected override async Task RunOnce(CancellationToken stopping)
    {
        // Connect even if there is nothing to publish, because the process is not ready until the exchange exists.
        await _channel.Use(Task.FromResult);
        if (database.Read(session => session.Epoch) is var epoch && epoch != _epoch)
        {
            _epoch = epoch;
            _published = LiveView.Empty;
        }

        foreach (var close in database.Read(Close.Unannounced).TakeWhile(_ => !stopping.IsCancellationRequested))
        {
            var snapshot = snapshots.Read(close, ResultFilter.Official);
            await PublishRows("snapshot.results", snapshot.Rows);
            await PublishLimits("snapshot.limit", LimitEvent.Of(snapshot));
            await Publish("snapshot.sealed", SnapshotEntry.Of(close));
            database.Write(SequenceLock.None, session =>
                session.Execute($"update closes set announced = true where id = {close.Id}"));
        }

        foreach (var close in database.Read(Close.WithUnannouncedDecision))
        {
            await Publish($"snapshot.{close.State.ToText()}", SnapshotEntry.Of(close));
            database.Write(SequenceLock.None, session =>
                session.Execute($"update closes set announced_decision_id = {close.Decision!.Id} where id = {close.Id}"));
        }

        var view = live.Read();
        if (view != _published)
        {
            var (changed, removed) = view.Since(_published);
            await PublishRows("live.removed", OfficialRows(removed));
            await PublishRows("live.results", OfficialRows(changed));
            await PublishLimits("live.limit", LimitEvent.Between(_published, view));
            _published = view;
        }
    }

    private static IEnumerable<ResultRow> OfficialRows(List<LiveFigure> figures) =>
        figures.Where(figure => figure.Figure.Official).Select(figure => figure.Row);

    private async Task PublishRows(string keyPrefix, IEnumerable<ResultRow> rows)
    {
        foreach (var chunk in rows.GroupBy(row => row.Scope).SelectMany(scope => scope.Chunk(MaxRowsPerMessage)))
        {
            await Publish($"{keyPrefix}.{chunk[0].Scope}", chunk);
        }
    }

    private async Task PublishLimits(string keyPrefix, IEnumerable<LimitEvent> limits)
    {
        foreach (var limit in limits)
        {
            await Publish($"{keyPrefix}.{limit.State}", limit);
        }
    }

    private Task Publish(string routingKey, object body) => _channel.Publish(
        Queues.ResultsExchange,
        routingKey,
        new()
        {
            ContentType = MediaTypeNames.Application.Json,
            Persistent = true,
            Headers = new Dictionary<string, object?> { ["epoch"] = _epoch },
        },
        JsonSerializer.SerializeToUtf8Bytes(body, PublicJson.Options));
}
