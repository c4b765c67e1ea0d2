using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Closing;

/// <summary>Freezes the cut of a date and sets its close going, unless its snapshot is still right.</summary>
public sealed class Closer(
    Database database, Evaluators evaluators, StepCatalog steps, Outdating outdating, Messenger messenger, TimeProvider clock)
{
    /// <returns>The snapshot that stands, or the close that will replace it.</returns>
    /// <exception cref="RefusedException">There is nothing to close.</exception>
    public async Task<Close> Start(DateOnly date)
    {
        Close? close;
        do
        {
            close = TryStart(date);
        }
        while (close is null);

        if (close.Version is null)
        {
            await messenger.Publish(new CloseStarted(close.Id));
        }

        return close;
    }

    /// <summary>
    /// The snapshot that answers a close: its own, or that of a later one which took its place. Null until then.
    /// </summary>
    public Close? Snapshot(Close close) =>
        database.Read(session => Close.Snapshots(session, close.Date, close.Date)).Find(snapshot => snapshot.Id >= close.Id);

    // Null if another process closed the date while this one was deciding.
    private Close? TryStart(DateOnly date)
    {
        var (last, head) = database.Read(session => (Close.Snapshots(session, date, date).LastOrDefault(), Head.Read(session)));
        var now = evaluators.Reader(new(date, head.Sequence, IsClose: true));
        var reason = last is null ? null : outdating.ReasonToCloseAgain(last, now);
        if (last is not null && reason is null)
        {
            return last;
        }

        if (last is null && !now.HasQuotes)
        {
            throw new RefusedException($"there are no quotes up to {date.ToIso()}; import some first");
        }

        return database.Write(SequenceLock.Exclusive, session =>
            Close.Snapshots(session, date, date).LastOrDefault()?.Id == last?.Id ? Begin(session, now, reason) : null);
    }

    private Close Begin(SqlSession session, CutReader inputs, string? reason)
    {
        var (cut, id) = (inputs.Cut, session.Number($"select max(id) from closes") + 1);
        if (Close.UnderWay(session).Find(close => close.Date == cut.Date) is { } underWay)
        {
            if (underWay.Sequence >= cut.Sequence && underWay.Build == steps.Build)
            {
                return underWay;
            }

            // It could only seal what is already outdated.
            session.Execute($"delete from units where run = {underWay.Id}");
            session.Execute($"delete from outcomes where run = {underWay.Id}");
            session.Execute($"delete from closes where id = {underWay.Id}");
        }

        session.Execute($"""
            insert into closes (id, date, sequence, build, processor, settings, reason, started_at)
            values ({id}, {cut.Date}, {cut.Sequence}, {steps.Build}, {Processor.Current}, {inputs.Settings.ToJson()}, {reason}, {clock.GetUtcNow().UtcDateTime})
            """);
        DueMarks.Begin(session, id, cut.Sequence);
        return Close.WithId(session, id)!;
    }
}
