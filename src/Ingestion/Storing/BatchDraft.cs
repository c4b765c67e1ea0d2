using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Controls;
using RiskPipeline.Ingestion.TradeFeed;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// Works out what some submissions would add to the store as it stands at one batch. It only reads, so a long import is drafted
/// without the sequence lock, and takes that only to be written.
/// </summary>
internal sealed class BatchDraft
{
    private readonly Head _head;
    private readonly List<BatchSource> _sent;
    private readonly Dictionary<string, Receipt> _earlierReceipts;

    // These are the markets of the resent files, including those whose quotes were dropped as unchanged.
    private readonly IReadOnlyDictionary<InputKey, DateOnly> _resentMarkets;

    public BatchDraft(
        SqlSession session, Head head, BookHistory book, BookNames names, IReadOnlyList<Submission> sent, QuoteChecks checks)
    {
        _head = head;
        Book = book;
        Checks = checks;
        var submissions = names.Apply(sent);
        var digests = SqlIn.Values(submissions.Select(submission => submission.Digest).OfType<string>());
        _earlierReceipts = session.Query(
            $"select digest, receipt from sources where digest {digests}",
            row => (row.Text(), StoreJson.Read<Receipt>(row.Text()))).ToDictionary();
        _sent = submissions.ConvertAll(
            submission => new BatchSource(submission, isResend: _earlierReceipts.ContainsKey(submission.Digest ?? "")));

        var candidates = InPrecedenceOrder(session, WithoutRetries(_sent));
        new ApprovalGate(session, head, book).Screen(candidates);
        BookWriter = new(book, TradeAmendments.RowsToStore(book, candidates));
        Profile = BookProfile.Of(BookWriter.Book);
        var resendFilter = new ResendFilter(session, new(head.Sequence, Profile.Settings), checks);
        _resentMarkets = resendFilter.RemoveUnchangedQuotes(candidates);
        var changingTheBook = BookWriter.Changes.Select(change => change.Source).ToHashSet();
        Sources = candidates.FindAll(source =>
            !source.IsResend || source.Quotes.Count > 0 || source.Held.Count > 0 || changingTheBook.Contains(source));
        Quotes = new(Sources, checks);
    }

    /// <summary>The book before the batch.</summary>
    public BookHistory Book { get; }

    public BookWriter BookWriter { get; }

    public BookProfile Profile { get; }

    public QuoteChecks Checks { get; }

    /// <summary>The sources to store: those that are new, and the resent files that change something.</summary>
    public List<BatchSource> Sources { get; }

    public BatchQuotes Quotes { get; }

    public BatchFlags Flags { get; } = new();

    /// <summary>The markets that <see cref="ReviewAhead"/> has dealt with. The others are reviewed as they are written.</summary>
    public HashSet<InputKey> ReviewedMarkets { get; } = [];

    /// <summary>Reviews every market except those that depend on the batch's own withdrawals and defaults.</summary>
    public void ReviewAhead(SqlSession session)
    {
        var affected = Quotes.Events.Where(arrival => arrival.Quote.IsWithdrawal || arrival.Quote.Kind == QuoteKind.Default)
            .Select(arrival => arrival.Key.Market).ToHashSet();
        var hitByCreditEvents = Quotes.Series.Where(series => affected.Contains(CreditEventsOf(series)));
        ReviewedMarkets.UnionWith(
            Quotes.ByMarket.LastDates.Keys.Except(affected).Except(hitByCreditEvents.Select(series => series.First.Key.Market)));
        var defaults = new KnownDefaults(session, new(Checks.LatestDate, _head.Sequence, IsClose: false), Profile, Quotes.Series);
        new QuoteReview(session, new(_head.Sequence, Profile.Settings), _head.QuotesStored, Profile.Settings, defaults, Flags)
            .Run(Quotes, ReviewedMarkets.Contains);
    }

    /// <summary>Whether the batches that have been stored since the draft was made leave it as it would be made now.</summary>
    /// <remarks>Today's ticks do not disturb a history that ends yesterday, or one of other names.</remarks>
    public bool IsCurrent(SqlSession session)
    {
        var digests = SqlIn.Values(_sent.Select(source => source.Submission.Digest).OfType<string>());
        if (Sources.Exists(source => source.Held.Count > 0)
            || session.Number($"select count(*) from book_rows where sequence > {_head.Sequence}") > 0
            || session.Number($"select count(*) from sources where sequence > {_head.Sequence} and digest {digests}") > 0)
        {
            return false;
        }

        // A quote from before the business date changes its name's history. Any other can matter only from that date on.
        var changed = Head.InputsChangedAfter(session, _head.Sequence);
        bool HasChanged(InputKey inputKey, DateOnly upTo) =>
            changed.Contains(QuoteFamily.Of(inputKey)!.Value.Family.History(inputKey.Subject).InputKey)
            || (changed.Contains(inputKey) && !(upTo < _head.BusinessDate));
        var hasMarketChanged = Quotes.ByMarket.LastDates.Concat(_resentMarkets)
            .Any(market => QuoteChoice.RivalInputKeys(market.Key).Any(inputKey => HasChanged(inputKey, market.Value)));
        var hasBusinessDateMoved = changed.Contains(Setting.All.InputKey);
        return !hasMarketChanged && !hasBusinessDateMoved && !Quotes.Series.Select(CreditEventsOf).Any(changed.Contains);
    }

    /// <summary>Returns a receipt for each submission, once the sources have been written as a batch.</summary>
    public List<Receipt> Receipts(long sequence)
    {
        var stored = Sources.ToDictionary(source => source, source => source.Receipt(sequence));
        foreach (var (source, receipt) in stored.Where(entry => entry.Key.Submission.Digest is not null))
        {
            _earlierReceipts[source.Submission.Digest!] = receipt;
        }

        return _sent.ConvertAll(source => stored.GetValueOrDefault(source)
            ?? _earlierReceipts[source.Submission.Digest!] with { Name = source.Submission.Name, IsRepeat = true });
    }

    /// <summary>A request with a known key is a retry. A file is its sender's last word, wherever it comes last.</summary>
    private static List<BatchSource> WithoutRetries(List<BatchSource> sources)
    {
        var counted = sources.Where(source => !source.IsResend || source.Submission.File is not null)
            .GroupBy(source => (object?)source.Submission.Digest ?? source)
            .Select(duplicates => duplicates.First().Submission.File is null ? duplicates.First() : duplicates.Last())
            .ToHashSet();
        return sources.FindAll(counted.Contains);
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

    private InputKey CreditEventsOf(IncomingSeries series) => Profile.CreditEventsOf(series.First.Quote.Key);
}
