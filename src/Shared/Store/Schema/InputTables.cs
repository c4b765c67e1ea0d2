using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using Microsoft.EntityFrameworkCore;

namespace RiskPipeline.Shared.Store.Schema;

/// <summary>The single row that holds the store's current position.</summary>
/// <param name="ScheduledUntil">The last time of the closing schedule that has been dealt with.</param>
[Table("head")]
internal sealed record HeadRow(
    [property: Key] int Id,
    long Sequence = 0,
    long QuotesStored = 0,
    DateOnly? QuoteDate = null,
    DateOnly? PinnedDate = null,
    string? LiveBuild = null,
    DateTime? ScheduledUntil = null);

/// <summary>A file or a request. Those that were committed together share a sequence number.</summary>
/// <param name="Digest">A hash by which it is recognised if it is sent again.</param>
/// <param name="Receipt">The response that its sender got, as JSON.</param>
/// <param name="Earliest">The first date on which it can change a figure.</param>
[Table("sources")]
[Index(nameof(Digest), IsUnique = true)]
[Index(nameof(Sequence))]
[Index(nameof(Name), nameof(Id))]
internal sealed record SourceRow(
    [property: Key] long Id, long Sequence, string Name, string? Digest, DateTime ReceivedAt, string Receipt, DateOnly? Earliest,
    string? Actor, string? Credential);

/// <summary>
/// One series of quotes. Each key has separate series for each source, and for timed and untimed quotes, so that the order within
/// a series is unambiguous.
/// </summary>
/// <param name="UtcDayShift">The days from its quotes' dates to their dates in UTC, which an offset can make -1 or 1.</param>
[Table("series")]
[Index(nameof(Topic))]
internal sealed record SeriesRow(
    [property: Key] long Id,
    string Topic,
    string QuoteKey,
    string Kind,
    string Name,
    string? Tenor,
    string? Currency,
    string? Tier,
    string? DocClause,
    double? CouponBp,
    double? AttachPct,
    double? DetachPct,
    double? Strike,
    string? Source,
    bool Timed,
    int UtcDayShift,
    string? Floating);

/// <summary>One stored quote.</summary>
/// <param name="Arrival">A counter of quotes, withdrawals and rejected quotes, in the order in which they were stored.</param>
[Table("quotes")]
[Index(nameof(SeriesId), nameof(Date), nameof(Time), nameof(Arrival))]
internal sealed record QuoteRow(
    [property: Key] long Arrival,
    long Sequence,
    long SeriesId,
    DateOnly Date,
    TimeOnly Time,
    double Value,
    double? Bid,
    double? Ask,
    DateOnly? SettlementDate,
    long SourceId,
    int Line);

/// <summary>Cancels the quotes of a key and date that arrived before it.</summary>
[Table("withdrawals")]
[Index(nameof(QuoteKey), nameof(Date))]
internal sealed record WithdrawalRow(
    [property: Key] long Arrival, long Sequence, string QuoteKey, DateOnly Date, long SourceId, int Line);

/// <summary>A quote that looked wrong when it arrived. It is used, and stays flagged until it is confirmed.</summary>
[Table("flagged_quotes")]
internal sealed record FlaggedQuoteRow([property: Key] long Arrival, string Reason);

/// <summary>Confirms a flagged value of a key and date, unless the row that did so is withdrawn.</summary>
/// <param name="Arrival">The arrival of the confirming row: a later quote, a person's confirmation or a default.</param>
[Table("confirmations")]
[PrimaryKey(nameof(QuoteKey), nameof(Date), nameof(Value), nameof(Arrival))]
internal sealed record ConfirmationRow(
    string QuoteKey, DateOnly Date, double Value, long Arrival, long Sequence, string ConfirmingKey, DateOnly ConfirmingDate);

/// <summary>A quote that could be parsed but cannot be right. It is stored and never used.</summary>
[Table("rejected_quotes")]
internal sealed record RejectedQuoteRow(
    [property: Key] long Arrival,
    long Sequence,
    string QuoteKey,
    DateOnly Date,
    TimeOnly? Time,
    double Value,
    double? Bid,
    double? Ask,
    string? Source,
    string Reason,
    long SourceId,
    int Line);

/// <summary>One row of any table of the book.</summary>
/// <param name="Cells">The row's cells, as a JSON object.</param>
[Table("book_rows")]
[PrimaryKey(nameof(Sequence), nameof(Position))]
internal sealed record StoredBookRow(long Sequence, int Position, string TableName, string Cells, long SourceId, int Line);

/// <summary>The last batch that changed each input key. The schema's word for an input key is "topic".</summary>
[Table("topics")]
[Index(nameof(Sequence))]
internal sealed record TopicRow([property: Key] string Topic, long Sequence);
