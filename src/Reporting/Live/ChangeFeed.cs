using System.Collections.Concurrent;
using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using RiskPipeline.Reporting.Limits;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Live;

/// <summary>One client of the event stream, and the events that are queued for it.</summary>
internal sealed class StreamSubscriber(ResultFilter filter, Action disconnect)
{
    private const int MaxQueuedEvents = 32;

    public ResultFilter Filter => filter;

    /// <summary>The queued events. Their data is JSON, serialised once for all subscribers with the same filter.</summary>
    public Channel<SseItem<byte[]>> Events { get; } = Channel.CreateBounded<SseItem<byte[]>>(MaxQueuedEvents);

    /// <summary>Queues events, or disconnects a client that has fallen too far behind to take them.</summary>
    public void Send(List<SseItem<byte[]>> events)
    {
        var areAllQueued = events.TrueForAll(Events.Writer.TryWrite);
        if (!areAllQueued && Events.Writer.TryComplete())
        {
            Telemetry.StreamsDropped.Add(1);
            disconnect();
        }
    }
}

/// <summary>
/// Tells the subscribers of the event stream what has changed. It reads the store like any other reader and uses a bounded
/// fraction of a core, so changes that come faster than that are merged, and the pipeline never waits for it.
/// </summary>
internal sealed class ChangeFeed(LiveResults live, SnapshotReader reader, Database database, ILogger<ChangeFeed> log)
    : BackgroundLoop(TimeSpan.FromSeconds(1), log)
{
    // The value says whether the subscriber has been sent the initial state.
    private readonly ConcurrentDictionary<StreamSubscriber, bool> _subscribers = new();
    private LiveView _sentView = LiveView.Empty;

    // Each known snapshot has the number of the last decision about it, if there has been one.
    private Dictionary<long, long?> _knownSnapshots = [];

    protected override double CooldownFactor => 4;

    public void Add(StreamSubscriber subscriber)
    {
        _subscribers[subscriber] = false;
        Wake();
    }

    public void Remove(StreamSubscriber subscriber) => _subscribers.TryRemove(subscriber, out _);

    protected override Task RunOnce(CancellationToken stopping)
    {
        if (_subscribers.IsEmpty)
        {
            _sentView = LiveView.Empty;
            return Task.CompletedTask;
        }

        var view = live.Read();
        var snapshots = database.Read(session => Close.AllVersions(session));
        var update = new Lazy<Update>(() => UpdateTo(view, snapshots));

        // Every event is built before any is sent, so that a failure leaves all subscribers at the same state.
        var deliveries = (
            from entry in _subscribers
            group entry.Key by (entry.Key.Filter, HasInitialState: entry.Value) into audience
            let filter = audience.Key.Filter
            let events = audience.Key.HasInitialState ? UpdateEvents(update.Value, filter) : InitialEvents(view, filter)
            select (Subscribers: audience, Events: events.ToList())).ToList();
        foreach (var (subscribers, events) in deliveries)
        {
            foreach (var subscriber in subscribers)
            {
                _subscribers.TryUpdate(subscriber, newValue: true, comparisonValue: false);
                subscriber.Send(events);
            }
        }

        _sentView = view;
        _knownSnapshots = snapshots.ToDictionary(close => close.Id, close => close.Decision?.Id);
        return Task.CompletedTask;
    }

    private static SseItem<byte[]> Event(string type, object data) =>
        new(JsonSerializer.SerializeToUtf8Bytes(data, PublicJson.Options), type);

    private static IEnumerable<SseItem<byte[]>> EventUnlessEmpty<T>(string type, IEnumerable<T> items) =>
        items.ToList() is { Count: > 0 } list ? [Event(type, list)] : [];

    private static IEnumerable<SseItem<byte[]>> InitialEvents(LiveView view, ResultFilter filter) =>
    [
        Event("results", view.Figures(filter).Select(figure => figure.Row)),
        .. EventUnlessEmpty("limits", LimitEvent.Between(LiveView.Empty, view)),
    ];

    private static IEnumerable<SseItem<byte[]>> UpdateEvents(Update update, ResultFilter filter)
    {
        IEnumerable<ResultRow> Matching(List<LiveFigure> figures) =>
            figures.Where(figure => filter.Matches(figure.Figure)).Select(figure => figure.Row);

        return
        [
            .. EventUnlessEmpty("removed", Matching(update.Changes.Removed)),
            .. EventUnlessEmpty("results", Matching(update.Changes.Changed)),
            .. update.NewSnapshots.Select(close => Event("snapshot", SnapshotEntry.Of(close))),
            .. update.Decided.Select(close => Event("snapshot_state", SnapshotEntry.Of(close))),
            .. EventUnlessEmpty("limits", update.Limits),
        ];
    }

    private Update UpdateTo(LiveView view, List<Close> snapshots)
    {
        var newSnapshots = snapshots.FindAll(close => !_knownSnapshots.ContainsKey(close.Id));
        var decided = snapshots.FindAll(close => close.Decision?.Id != _knownSnapshots.GetValueOrDefault(close.Id));
        var snapshotLimits = newSnapshots.SelectMany(close => LimitEvent.Of(reader.Read(close, LimitEvent.Filter)));
        if (view == _sentView)
        {
            return new(new LiveChanges([], []), newSnapshots, decided, [.. snapshotLimits]);
        }

        return new(view.Since(_sentView), newSnapshots, decided, [.. LimitEvent.Between(_sentView, view), .. snapshotLimits]);
    }

    /// <summary>Everything that has happened since the last events were sent.</summary>
    private sealed record Update(LiveChanges Changes, List<Close> NewSnapshots, List<Close> Decided, List<LimitEvent> Limits);
}
