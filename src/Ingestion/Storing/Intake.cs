using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Controls;
using RiskPipeline.Ingestion.TradeFeed;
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
    private readonly SeriesIndex _series = new();
    private readonly MarketOfTheDayWatcher _marketOfTheDay = new();
    private BookNames _names = BookNames.None;

    /// <summary>Stores all the submissions, or none.</summary>
    /// <returns>A receipt for each submission, and the task of announcing the batch, which need not be awaited.</returns>
    public (IReadOnlyList<Receipt> Receipts, Task Announced) Accept(IReadOnlyList<Submission> submissions)
    {
        InputRoles.Check(submissions);
        var receipts = database.Write(SequenceLock.Exclusive, session => Store(session, submissions));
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

    /// <summary>Stores submissions within a transaction that holds the sequence lock exclusively.</summary>
    internal List<Receipt> Store(SqlSession session, IReadOnlyList<Submission> sent)
    {
        var head = Head.Read(session);
        var book = books.At(session, head.Sequence);
        var names = _names.Of(book, sent);
        _names = names;
        var submissions = sent.Select(names.Apply).ToList();
        var digests = SqlIn.Values(submissions.Select(submission => submission.Digest).OfType<string>());
        var receipts = session.Query(
            $"select digest, receipt from sources where digest {digests}",
            row => (row.Text(), StoreJson.Read<Receipt>(row.Text()))).ToDictionary();

        // A request with a known key is a retry. A file is its sender's last word, wherever it comes last.
        var sources = submissions.ConvertAll(
            submission => new BatchSource(submission, isResend: receipts.ContainsKey(submission.Digest ?? "")));
        var candidates = sources.Where(source => !source.IsResend || source.Submission.File is not null)
            .GroupBy(source => (object?)source.Submission.Digest ?? source)
            .Select(duplicates => duplicates.First().Submission.File is null ? duplicates.First() : duplicates.Last())
            .ToHashSet();
        var stored = StoreChanges(session, head, book, InPrecedenceOrder(session, sources.FindAll(candidates.Contains)))
            .ToDictionary(source => source, source => source.Receipt(head.Sequence + 1));
        foreach (var (source, receipt) in stored.Where(entry => entry.Key.Submission.Digest is not null))
        {
            receipts[source.Submission.Digest!] = receipt;
        }

        return sources.ConvertAll(source => stored.GetValueOrDefault(source)
            ?? receipts[source.Submission.Digest!] with { Name = source.Submission.Name, IsRepeat = true });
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

    /// <summary>
    /// Puts a folder's files in the order in which they were first stored, and new ones last. So a correction that is added to
    /// a folder has the last word whatever it is called, and keeps it when the folder is imported again.
    /// </summary>
    private static List<BatchSource> InPrecedenceOrder(SqlSession session, List<BatchSource> sources)
    {
        long FirstStored(Submission file) => session.Query(
            $"""
            select coalesce(
                (select min(id) from sources where name = {file.Name}), (select id from sources where digest = {file.Digest}))
            """,
            row => row.OptionalInteger()).Single() ?? long.MaxValue;

        return
        [
            .. sources.GroupBy(source => (object?)source.Submission.Folder ?? source).SelectMany(
                files => files.OrderBy(source => source.Submission.Folder is null ? 0 : FirstStored(source.Submission))),
        ];
    }

    /// <returns>The sources that were stored: those that are new, and the resent files that change something.</returns>
    private List<BatchSource> StoreChanges(SqlSession session, Head head, BookHistory book, List<BatchSource> candidates)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var checks = new QuoteChecks(now);
        new ApprovalGate(session, head, book).Screen(candidates);
        var bookWriter = new BookWriter(book, TradeAmendments.RowsToStore(book, candidates));
        var profile = BookProfile.Of(bookWriter.Book);
        new ResendFilter(session, new(head.Sequence, profile.Settings), checks).RemoveUnchangedQuotes(candidates);
        var changingTheBook = bookWriter.Changes.Select(change => change.Source).ToHashSet();
        var sources = candidates.FindAll(source =>
            !source.IsResend || source.Quotes.Count > 0 || source.Held.Count > 0 || changingTheBook.Contains(source));
        if (sources.Count == 0)
        {
            return sources;
        }

        var lastId = session.Number($"select max(id) from sources");
        foreach (var source in sources)
        {
            source.Id = ++lastId;
        }

        var sequence = head.Sequence + 1;
        var changedInputs = new HashSet<InputKey>();
        bookWriter.Write(session, sequence, changedInputs);
        var quoteWriter = new QuoteWriter(session, head, profile, changedInputs, _series, checks);
        quoteWriter.Write(sources);
        ControlReferences.Check(session, bookWriter, sources);
        new ControlLog(session, sequence, now).Write(sources, bookWriter.Changes);
        session.Insert(
            "sources",
            "id, sequence, name, digest, received_at, receipt, earliest, actor, credential",
            sources.Select(source => new object?[]
            {
                source.Id, sequence, source.Submission.Name, source.IsResend ? null : source.Submission.Digest, now,
                StoreJson.Write(source.Receipt(sequence)), source.EarliestAffectedDate,
                source.Submission.Actor.Name, source.Submission.Actor.Credential,
            }));
        var sentQuotes = sources.SelectMany(source => source.Quotes, (_, row) => row.Value);
        if (head.BusinessDate is { } date
            && _marketOfTheDay.IsChangedBy(session, sequence, date, book, bookWriter.Book, sentQuotes))
        {
            changedInputs.Add(HeldNames.MarketOfTheDay.InputKey);
        }

        var advanced = head with { Sequence = sequence, QuotesStored = quoteWriter.Stored, QuoteDate = quoteWriter.QuoteDate };
        Advance(session, head, advanced, changedInputs);
        return sources;
    }
}
