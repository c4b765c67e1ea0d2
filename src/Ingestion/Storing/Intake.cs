using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// Stores submissions as one batch, marks due what they touch in the same transaction, and then says so on the bus.
/// </summary>
public sealed class Intake(Database database, BookReader books, Messenger messenger, TimeProvider clock)
{
    private readonly SeriesIndex _series = new();

    /// <summary>Stores all of them, or none.</summary>
    public async Task<IReadOnlyList<Receipt>> Accept(IReadOnlyList<Submission> submissions)
    {
        var receipts = database.Write(SequenceLock.Exclusive, session => Store(session, submissions));
        if (receipts.Find(receipt => !receipt.IsRepeat) is { } stored)
        {
            await messenger.Publish(new QuotesAccepted(stored.Sequence));
        }

        return receipts;
    }

    private List<Receipt> Store(SqlSession session, IReadOnlyList<Submission> submissions)
    {
        var known = session.Query(
            $"select digest, receipt from sources where digest {Among.These(submissions.Select(each => each.Digest).OfType<string>())}",
            row => (row.Text(), StoreJson.Read<Receipt>(row.Text()))).ToDictionary();
        var digests = known.Keys.ToHashSet();
        var firstId = session.Number($"select max(id) from sources") + 1;
        var sources = submissions.Where(each => each.Digest is null || digests.Add(each.Digest))
            .Select((submission, index) => new Source(firstId + index, submission)).ToList();
        var fresh = sources.Count == 0 ? [] : StoreBatch(session, sources);
        return
        [
            .. submissions.Select(submission => fresh.GetValueOrDefault(submission)
                ?? (known.GetValueOrDefault(submission.Digest!) ?? fresh.First(each => each.Key.Digest == submission.Digest).Value)
                    with { Name = submission.Name, IsRepeat = true }),
        ];
    }

    private Dictionary<Submission, Receipt> StoreBatch(SqlSession session, List<Source> sources)
    {
        var (head, now) = (Head.Read(session), clock.GetUtcNow().UtcDateTime);
        var sequence = head.Sequence + 1;
        var touched = new HashSet<Topic>();
        new BookWriter(session, sequence, touched).Write(books.At(session, head.Sequence), sources);
        var quotes = new QuoteWriter(session, head, touched, _series, new(now));
        quotes.Write(sources);

        var receipts = sources.ToDictionary(source => source.Submission, source => source.Receipt(sequence), ReferenceComparer);
        session.Insert("sources", "id, sequence, name, digest, received_at, receipt", sources.Select(source => new object?[]
        {
            source.Id, sequence, source.Submission.Name, source.Submission.Digest, now,
            StoreJson.Write(receipts[source.Submission]),
        }));

        var advanced = head with { Sequence = sequence, QuotesStored = quotes.Stored, BusinessDate = quotes.BusinessDate };
        advanced.Write(session);
        DueMarks.TopicsChanged(session, sequence, touched);
        if (advanced.BusinessDate != head.BusinessDate)
        {
            DueMarks.Everything(session, sequence);
        }

        return receipts;
    }

    private static IEqualityComparer<Submission> ReferenceComparer => ReferenceEqualityComparer.Instance;
}

/// <summary>A submission while it is being stored, and what there is to say about it.</summary>
internal sealed record Source(long Id, Submission Submission)
{
    public List<Rejection> Rejected { get; } = [];

    public List<string> Warnings { get; } = [];

    public Receipt Receipt(long sequence) => new(
        Submission.Name, sequence, Submission.Quotes.Count + Submission.Rows.Count - Rejected.Count,
        [.. Rejected.OrderBy(each => each.Row)], Warnings);
}
