using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Closing;

/// <summary>
/// The Quartz job that starts a close for each scheduled time that has passed, one after another. It also runs at the start, for
/// the times that were missed. The store records how far the schedule has come, and advances in the transaction that starts a
/// close, so no time is missed or taken twice, however many processes run the job.
/// </summary>
[DisallowConcurrentExecution]
public sealed partial class ScheduledCloseJob(
    CloseOptions options, Database database, BookReader books, Closer closer, IHostApplicationLifetime lifetime,
    TimeProvider clock, ILogger<ScheduledCloseJob> log) : IJob
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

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

    /// <summary>Runs until the schedule has caught up with the clock. It waits out missing quotes and outages.</summary>
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var stopping = lifetime.ApplicationStopping;
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                if (TryCatchUp())
                {
                    return;
                }
            }
            catch (Exception error) when (error is UnavailableException or RefusedException)
            {
                // Readiness reports it.
            }

            await Task.Delay(RetryInterval, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static DateTime? ScheduledUntil(SqlSession session) =>
        session.Query($"select scheduled_until from head", row => row.Timestamp()).Single();

    /// <summary>Deals with each scheduled time that has passed. Returns false if one must wait.</summary>
    private bool TryCatchUp()
    {
        // A new store's schedule begins when the service first starts.
        database.Write(SequenceLock.None, session =>
            session.Execute($"update head set scheduled_until = {_started} where scheduled_until is null"));
        while (_schedule.NextAfter(database.Read(ScheduledUntil)!.Value) is { } time && time <= clock.GetUtcNow())
        {
            // A time that was missed while the service was down waits until the feeds have caught up.
            var mayRun = time > _started || clock.GetUtcNow() >= _started + options.CatchUpAfter;
            if (!mayRun || !TryProcess(time))
            {
                return false;
            }
        }

        return true;
    }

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

        database.Write(SequenceLock.BrieflyExclusive, AdvanceSchedule);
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
}
