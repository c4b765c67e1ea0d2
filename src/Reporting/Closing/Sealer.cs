using Microsoft.Extensions.Logging;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Closing;

/// <summary>
/// Turns a close whose units are all stored into a snapshot. The figures stream past once, and the totals and summaries are
/// written in small transactions that no reader sees. Only giving the version takes the lock that quotes need.
/// </summary>
internal sealed partial class Sealer(
    Database database, Evaluators evaluators, BookReader books, TimeProvider clock, ILogger<Sealer> log)
{
    private const int UnitsPerRead = 200;
    private const int SummariesPerWrite = 1_000;

    /// <summary>Seals a close and returns it, or null if it is not ready, or has been sealed or cancelled meanwhile.</summary>
    public Close? Seal(CloseValued message)
    {
        var run = message.Run;
        if (!database.Read(session => IsReady(session, run)) || evaluators.For(message) is not { } evaluator)
        {
            return null;
        }

        var close = database.Read(session => Close.WithId(session, run))!;
        var summaries = new SummaryBuilder(close, database.Read(session => books.At(session, close.Sequence)));
        var unread = new Queue<string[]>(database.Read(session => Outcomes.UnitsWithFigures(session, run))
            .Where(unit => unit != $"{Totals.Unit}").Chunk(UnitsPerRead));
        var figures = ReadFigures(run, unread, summaries);
        var totals = new OutcomeJson(Totals.Evaluate(evaluator, figures));

        // Totals that fail through a bug stop reading, and each subject still needs its summary.
        _ = figures.Count();
        summaries.Add($"{totals.Unit}", totals.Evaluation.Figures);
        var isWritten = summaries.Rows().Chunk(SummariesPerWrite)
            .All(rows => WriteUnlessEnded(close, session => StoredSummaries.Replace(session, run, rows)))
            && WriteUnlessEnded(close, session => Outcomes.Replace(session, run, close.AsOf, [totals]));
        var snapshot = isWritten ? database.Write(SequenceLock.BrieflyExclusive, session => GiveVersion(session, close)) : null;
        PendingWork.DeleteEndedCloses(database);
        evaluators.KeepOnly(database.Read(Close.UnderWay));
        if (snapshot is { Version: { } version, SealedAt: { } sealedAt })
        {
            var date = close.Date.ToIso();
            var seconds = (sealedAt - close.StartedAt).TotalSeconds;
            Telemetry.CloseDuration.Record(seconds);
            LogSealed(date, version, seconds);
        }

        return snapshot;
    }

    private static bool IsReady(SqlSession session, long run) => PendingWork.FirstStage(session, run) == Stage.Sealing;

    private IEnumerable<Figure> ReadFigures(long run, Queue<string[]> unread, SummaryBuilder summaries)
    {
        while (unread.TryPeek(out var names))
        {
            var units = database.Read(session => Outcomes.Figures(session, run, names));
            units.ForEach(unit => summaries.Add(unit.Unit, unit.Figures));
            unread.Dequeue();
            foreach (var figure in units.SelectMany(unit => unit.Figures))
            {
                yield return figure;
            }
        }
    }

    // Two processes may seal the same close. They write the same rows.
    private bool WriteUnlessEnded(Close close, Action<SqlSession> write) => database.Write(SequenceLock.None, session =>
    {
        close.Lock(session);
        var isUnderWay = Close.UnderWay(session).Exists(other => other.Id == close.Id);
        if (isUnderWay)
        {
            write(session);
        }

        return isUnderWay;
    });

    private Close? GiveVersion(SqlSession session, Close close)
    {
        var version = (int)session.Number($"select max(version) from closes where date = {close.Date}") + 1;
        var now = clock.GetUtcNow().UtcDateTime;
        var isSealed = IsReady(session, close.Id) && session.Execute(
            $"update closes set version = {version}, sealed_at = {now} where id = {close.Id} and {Close.IsUnderWay}") > 0;
        if (!isSealed)
        {
            return null;
        }

        session.Execute($"""
            update closes set outdated = coalesce(outdated, {close.Reason}) where date = {close.Date} and version < {version}
            """);
        return close with { Version = version, SealedAt = now };
    }

    [LoggerMessage(LogLevel.Information, "Sealed version {Version} of {Date} after {Seconds:0.0} s", EventName = "Sealed")]
    private partial void LogSealed(string date, int version, double seconds);
}
