using Microsoft.Extensions.Logging;
using Quartz;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Closing;

/// <summary>
/// Starts a close for each scheduled time that has passed, one after another. Quartz only wakes it. The store records how far the
/// schedule has come, and advances in the transaction that starts a close, so no time is missed or taken twice.
/// </summary>
public sealed partial class ScheduledCloses(
    CloseOptions options, Database database, BookReader books, Closer closer, TimeProvider clock, ILogger<ScheduledCloses> log)
    : BackgroundLoop(TimeSpan.FromSeconds(2), log)
{
    private readonly CloseSchedule _schedule = options.Schedule()!;
    private readonly DateTime _started = clock.GetUtcNow().UtcDateTime;
    private (DateOnly Date, long Sequence)? _lastShortOfQuotes;

    /// <summary>The schedule's next time, in UTC. It closes nothing if that is on a holiday.</summary>
    public DateTime? Next => _schedule.NextAfter(_started);

    /// <exception cref="RefusedException">The calendar is neither built in nor in the holidays table.</exception>
    public void RequireKnownCalendar()
    {
        if (options.Calendar is { Length: > 0 } name && Calendars.Named(name) is null
            && Holidays(name, database.Read(Head.Read), DateOnly.MaxValue).Count == 0)
        {
            throw new RefusedException(
                $"Close__Calendar is '{name}'; import its holidays first, or name one of {string.Join(", ", Calendars.Names)}");
        }
    }

    protected override Task RunOnce(CancellationToken stopping)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        if (database.Read(ScheduledUntil) is not { } scheduledUntil)
        {
            // A new store's schedule begins when the service first starts.
            database.Write(SequenceLock.None, session =>
                session.Execute($"update head set scheduled_until = {_started} where scheduled_until is null"));
            Wake();
        }
        else if (_schedule.NextAfter(scheduledUntil) is { } time && time <= now)
        {
            // A time that was missed while the service was down waits until the feeds have caught up.
            var mayRun = time > _started || now >= _started + options.CatchUpAfter;
            if (mayRun && TryProcess(time))
            {
                Wake();
            }
        }

        return Task.CompletedTask;
    }

    private static DateTime? ScheduledUntil(SqlSession session) =>
        session.Query($"select scheduled_until from head", row => row.Timestamp()).Single();

    /// <summary>Starts the close of a scheduled time, or skips a holiday. Returns false if the close must wait.</summary>
    private bool TryProcess(DateTime time)
    {
        bool AdvanceSchedule(SqlSession session) =>
            session.Execute($"update head set scheduled_until = {time} where scheduled_until < {time}") > 0;

        var date = _schedule.DateOf(time);
        var (head, underWay) = database.Read(session => (Head.Read(session), Close.UnderWay(session)));
        if (Calendar(head, date).IsBusinessDay(date))
        {
            if (!HasMarket(head, date) || underWay.Exists(close => close.Date <= date))
            {
                return false;
            }

            closer.StartIf(AdvanceSchedule, date, Actor.Service);
        }

        database.Write(SequenceLock.Exclusive, AdvanceSchedule);
        return true;
    }

    // A close on nothing but old quotes would only have to be done again when the day's have come.
    private bool HasMarket(Head head, DateOnly date)
    {
        if (_lastShortOfQuotes == (date, head.Sequence))
        {
            return false;
        }

        var coverage = database.Read(session => MarketCoverage.Of(session, books.At(session, head.Sequence), head, date));
        if (!coverage.IsEnough && _lastShortOfQuotes?.Date != date)
        {
            LogWaiting(date.ToIso(), coverage.Quoted, coverage.Expected);
        }

        _lastShortOfQuotes = coverage.IsEnough ? null : (date, head.Sequence);
        return coverage.IsEnough;
    }

    private BusinessCalendar Calendar(Head head, DateOnly date) => options.Calendar is { Length: > 0 } name
        ? Holiday.Amend(Calendars.Named(name) ?? BusinessCalendar.WeekendsOnly, Holidays(name, head, date))
        : BusinessCalendar.WeekendsOnly;

    private List<Holiday> Holidays(string calendar, Head head, DateOnly date)
    {
        var book = database.Read(session => books.At(session, head.Sequence)).On(date);
        return [.. book.GetValueOrDefault(Holiday.Of(calendar).InputKey, []).Cast<Holiday>()];
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The close of {Date} is due, and waits for quotes: {Quoted} of {Held} held names have one",
        EventName = "Waiting")]
    private partial void LogWaiting(string date, int quoted, int held);

    /// <summary>The Quartz job that wakes the loop at each scheduled time.</summary>
    internal sealed class Alarm(ScheduledCloses closes) : IJob
    {
        public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
        {
            closes.Wake();
            return ValueTask.CompletedTask;
        }
    }
}
