using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>The store's current position: its newest batch and its business date.</summary>
/// <param name="Sequence">The sequence number of the newest batch.</param>
/// <param name="QuoteDate">The newest date that quotes have reached, or null until the first quote.</param>
/// <param name="PinnedDate">The business date, if an operator has set it.</param>
/// <param name="LiveBuild">The build that computes the live results.</param>
public sealed record Head(long Sequence, long QuotesStored, DateOnly? QuoteDate, DateOnly? PinnedDate, string? LiveBuild)
{
    /// <summary>The date of the live results.</summary>
    public DateOnly? BusinessDate => PinnedDate ?? QuoteDate;

    public AsOf? LiveAsOf => BusinessDate is { } date ? new(date, Sequence, IsClose: false) : null;

    public static Head Read(SqlSession session)
    {
        var head = session.Query(
            $"select sequence, quotes_stored, quote_date, pinned_date, live_build from head",
            row => new Head(row.Integer(), row.Integer(), row.Optional<DateOnly>(), row.Optional<DateOnly>(), row.OptionalText()))
            .Single();
        session.NoteHead(head.Sequence);
        return head;
    }

    public static HashSet<InputKey> InputsChangedAfter(SqlSession session, long sequence) =>
        [.. session.Query($"select topic from topics where sequence > {sequence}", row => InputKey.Parse(row.Text()))];

    /// <summary>When a batch was stored, or null for a batch that came from no file or request.</summary>
    public static DateTime? ReceivedAt(SqlSession session, long sequence) =>
        session.Query($"select received_at from sources where sequence = {sequence} limit 1", row => row.Timestamp())
            .SingleOrDefault();

    public void Write(SqlSession session)
    {
        session.Execute($"""
            update head set sequence = {Sequence}, quotes_stored = {QuotesStored}, quote_date = {QuoteDate},
                pinned_date = {PinnedDate}, live_build = {LiveBuild}
            """);
        session.NoteHead(Sequence);
    }
}
