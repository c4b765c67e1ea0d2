using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Controls;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// Stores submissions as one batch, marks the work that depends on them as pending in the same transaction, and then announces
/// the batch on the bus.
/// </summary>
public sealed class Intake(Database database, BookReader books, WorkDispatcher dispatcher, TimeProvider clock)
{
    /// <summary>A batch with more quotes than this is drafted before it takes the sequence lock.</summary>
    internal const int MaximumShortBatch = 50_000;

    private readonly SeriesIndex _series = new();
    private readonly MarketOfTheDayWatcher _marketOfTheDay = new();
    private BookNames _names = BookNames.None;

    /// <summary>Stores all the submissions, or none.</summary>
    /// <returns>A receipt for each submission, and the task of announcing the batch, which need not be awaited.</returns>
    /// <param name="isFromAFeed">Whether they came to a service, which keeps the book in memory.</param>
    public (IReadOnlyList<Receipt> Receipts, Task Announced) Accept(
        IReadOnlyList<Submission> submissions, bool isFromAFeed = false)
    {
        InputRoles.Check(submissions);
        var draft = IsLong(submissions) ? database.Read(session => ReviewedDraft(session, submissions)) : null;
        var isBrief = isFromAFeed && draft is null && submissions.All(submission => submission.Rows.Count == 0);
        var sequenceLock = isBrief ? SequenceLock.BrieflyExclusive : SequenceLock.Exclusive;
        var receipts = database.Write(sequenceLock, session => draft?.IsCurrent(session) == true
            ? Write(session, Head.Read(session), draft)
            : Store(session, submissions));
        foreach (var (submission, receipt) in submissions.Zip(receipts).Where(pair => !pair.Second.IsRepeat))
        {
            Telemetry.Quotes.Add(submission.Quotes.Count);
            Telemetry.Rejected.Add(receipt.Rejected.Count);
            Telemetry.Flagged.Add(receipt.Flagged.Count);
        }

        var stored = receipts.Find(receipt => !receipt.IsRepeat);
        return (receipts, stored is null ? Task.CompletedTask : dispatcher.SendNext());
    }

    /// <summary>Sets the date of the live results, or with null lets it follow the quotes again.</summary>
    /// <returns>The sequence number of the batch that set the date.</returns>
    /// <exception cref="RefusedException">The date has not begun in any time zone.</exception>
    public long PinBusinessDate(DateOnly? date, Actor actor)
    {
        if (date > TimeZones.LatestDate(clock.GetUtcNow().UtcDateTime))
        {
            throw new RefusedException($"{date.Value.ToIso()} is in the future");
        }

        var sequence = database.Write(SequenceLock.Exclusive, session =>
        {
            var head = Head.Read(session);
            Advance(session, head, head with { Sequence = head.Sequence + 1, PinnedDate = date }, []);
            AuditLog.Append(session, actor, clock.GetUtcNow().UtcDateTime, [new(AuditAction.SetBusinessDate) { Date = date }]);
            return head.Sequence + 1;
        });
        _ = dispatcher.SendNext();
        return sequence;
    }

    /// <summary>Whether some submissions take long enough to check that other batches should be stored meanwhile.</summary>
    internal static bool IsLong(IEnumerable<Submission> submissions) =>
        submissions.Sum(submission => submission.Quotes.Count) > MaximumShortBatch;

    /// <summary>Stores submissions within a transaction that holds the sequence lock exclusively.</summary>
    internal List<Receipt> Store(SqlSession session, IReadOnlyList<Submission> submissions)
    {
        var head = Head.Read(session);
        return Write(session, head, Draft(session, head, submissions));
    }

    private static void Advance(SqlSession session, Head from, Head to, HashSet<InputKey> changedInputs)
    {
        to.Write(session);
        if (to.BusinessDate != from.BusinessDate)
        {
            // Everything reads the settings, so every worker drops its cache, even if the date changes back before it looks.
            changedInputs.Add(Setting.All.InputKey);
            PendingWork.MarkAll(session, to.Sequence);
        }

        PendingWork.MarkReadersOf(session, to.Sequence, changedInputs);
    }

    private BatchDraft Draft(SqlSession session, Head head, IReadOnlyList<Submission> submissions)
    {
        var book = books.At(session, head.Sequence);
        var names = _names.Of(book, submissions);
        _names = names;
        return new(session, head, book, names, submissions, new QuoteChecks(clock.GetUtcNow().UtcDateTime));
    }

    private BatchDraft ReviewedDraft(SqlSession session, IReadOnlyList<Submission> submissions)
    {
        var draft = Draft(session, Head.Read(session), submissions);
        draft.ReviewAhead(session);
        return draft;
    }

    /// <returns>A receipt for each of the draft's submissions.</returns>
    private List<Receipt> Write(SqlSession session, Head head, BatchDraft draft)
    {
        var sequence = head.Sequence + 1;
        var sources = draft.Sources;
        if (sources.Count == 0)
        {
            return draft.Receipts(sequence);
        }

        var lastId = session.Number($"select max(id) from sources");
        foreach (var source in sources)
        {
            source.Id = ++lastId;
        }

        var now = clock.GetUtcNow().UtcDateTime;
        var changedInputs = new HashSet<InputKey>();
        draft.BookWriter.Write(session, sequence, changedInputs);
        var advanced = new QuoteWriter(session, head, draft, changedInputs).Write(_series);
        ControlReferences.Check(session, draft.BookWriter, sources);
        new ControlLog(session, sequence, now).Write(sources, draft.Quotes, draft.BookWriter.Changes);
        session.Insert(
            "sources",
            "id, sequence, name, digest, received_at, receipt, earliest, actor, credential",
            sources.Select(source => new object?[]
            {
                source.Id, sequence, source.Submission.Name, source.IsResend ? null : source.Submission.Digest, now,
                StoreJson.Write(source.Receipt(sequence)), source.EarliestAffectedDate,
                source.Submission.Actor.Name, source.Submission.Actor.Credential,
            }));
        if (head.BusinessDate is { } date
            && _marketOfTheDay.IsChangedBy(session, sequence, date, draft.Book, draft.BookWriter.Book, draft.Quotes))
        {
            changedInputs.Add(HeldNames.MarketOfTheDay.InputKey);
        }

        Advance(session, head, advanced, changedInputs);
        return draft.Receipts(sequence);
    }
}
