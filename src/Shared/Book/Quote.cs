using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Shared.Book;

/// <summary>One observation of the market, in the unit that its kind names.</summary>
public sealed record Quote(QuoteKey Key, DateOnly Date, double Value)
{
    // A scenario's `with` copies this field unchanged, so the stored value can be recovered.
    private readonly double _storedValue = Value;

    public static TimeOnly EndOfDay { get; } = new(23, 59, 59, 999, 999);

    public QuoteKind Kind => Key.Kind;

    /// <summary>
    /// The time since the UTC midnight that starts its date; null if it has no time. A quote keeps the date that it was given,
    /// so a morning in Tokyo is negative here, and an evening in New York is over 24 hours.
    /// </summary>
    public TimeSpan? UtcTime { get; init; }

    /// <summary>The time of day in UTC.</summary>
    public TimeOnly? Time => UtcTime is { } time ? TimeOnly.MinValue.Add(time) : null;

    /// <summary>The days from its date to its date in UTC: -1, 0 or 1.</summary>
    public int UtcDayShift => (int)Math.Floor(UtcTime?.TotalDays ?? 0);

    public double? Bid { get; init; }

    public double? Ask { get; init; }

    public string? Source { get; init; }

    public DateOnly? SettlementDate { get; init; }

    /// <summary>Whether this row cancels the earlier quotes of its key and date.</summary>
    public bool IsWithdrawal { get; init; }

    /// <summary>Whether a person vouches for this value, so that it is not flagged.</summary>
    public bool IsConfirmed { get; init; }

    /// <summary>Whether this row has no value of its own, and confirms the earlier flagged quotes of its key and date.</summary>
    public bool IsConfirmation { get; init; }

    /// <summary>Whether it gives a value or an event, rather than withdrawing or confirming other quotes.</summary>
    public bool IsObservation => !IsWithdrawal && !IsConfirmation;

    /// <summary>
    /// Why the quote is flagged, such as "jumps from 65 to 6500"; null if it is not, or has been confirmed. A flagged quote is
    /// still used, and the figures that depend on it are stale.
    /// </summary>
    public string? FlagReason { get; init; }

    /// <summary>Why a person confirms or withdraws it. The audit log stores this, and the quote does not.</summary>
    public string? Reason { get; init; }

    /// <summary>The override that it stands for, or null for a quote of the market.</summary>
    public QuoteOverride? Override { get; init; }

    /// <summary>The quote's rank among the quotes of its date.</summary>
    public Precedence Precedence { get; init; }

    /// <summary>
    /// A scenario's shift of the spread. It is already in the value of a spread quote, but not in that of a price or an FX
    /// forward.
    /// </summary>
    public double SpreadShiftBp { get; init; }

    /// <summary>A scenario's factor on the spread that a price implies. It applies before the shift.</summary>
    public double SpreadFactor { get; init; } = 1;

    /// <summary>Whether it is the price of a CDS or an index, or a hazard rate. These move by way of their spread.</summary>
    public bool IsPrice => Kind == QuoteKind.CdsUpfront || Kind == QuoteKind.IndexPrice || Kind == QuoteKind.HazardRate;

    /// <summary>Whether it is the spread of a CDS or an index.</summary>
    public bool IsSpread => Kind == QuoteKind.CdsSpread || Kind == QuoteKind.CdsQuotedSpread || Kind == QuoteKind.IndexSpread;

    /// <summary>
    /// Whether it was made after another quote. Within a date the times decide, unless one has no time and they were stored
    /// apart: the later batch is then the later news.
    /// </summary>
    public bool IsAfter(Quote other)
    {
        if (Date != other.Date)
        {
            return Date > other.Date;
        }

        var areBothTimed = UtcTime is not null && other.UtcTime is not null;
        return areBothTimed || Precedence.Batch == other.Precedence.Batch
            ? Precedence.Time > other.Precedence.Time
            : Precedence.Batch > other.Precedence.Batch;
    }

    /// <summary>The quote as it was before any scenario changed it.</summary>
    public Quote AsStored() => this with { Value = _storedValue, SpreadShiftBp = 0, SpreadFactor = 1 };

    /// <summary>The expiry of an equity option if it were quoted on a given day. Without a tenor it runs for a year.</summary>
    public DateOnly Expiry(DateOnly day) => (Key.Tenor ?? Tenor.OfYears(1)).After(day);

    public double YearsToExpiry(DateOnly day) => day.YearsUntil(Expiry(day));

    /// <summary>A CDS or index quote with its spread multiplied, and then moved by some basis points.</summary>
    public Quote Widened(double basisPoints, double factor = 1) => IsPrice
        ? this with { SpreadShiftBp = SpreadShiftBp * factor + basisPoints, SpreadFactor = SpreadFactor * factor }
        : this with { SpreadShiftBp = SpreadShiftBp * factor + basisPoints, Value = Value * factor + basisPoints };

    /// <summary>The quote with its level multiplied, beneath any shift that a scenario has added to it.</summary>
    public Quote Rebased(double ratio) => IsPrice
        ? this with { SpreadFactor = SpreadFactor * ratio }
        : this with { Value = (Value - SpreadShiftBp) * ratio + SpreadShiftBp };
}
