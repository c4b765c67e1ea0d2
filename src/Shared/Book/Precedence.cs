namespace RiskPipeline.Shared.Book;

/// <summary>The facts that rank a quote among those of its date. <see cref="QuoteChoice.Newest"/> applies them.</summary>
/// <param name="Source">The rank of its source. The best is the greatest, and an unranked one is -1.</param>
/// <param name="Time">
/// Its time on the clock of the book's closing time, or the closing time if it has none. This orders it against the day's other
/// events, such as a default. It does not decide between rival quotes.
/// </param>
/// <param name="Arrival">Its position among all quotes of the store.</param>
public readonly record struct Precedence(int Source, TimeOnly Time, long Arrival)
{
    /// <summary>The sequence number of the batch that stored it.</summary>
    public long Batch { get; init; }

    /// <summary>For a quote without a time, the latest <see cref="Quote.UtcTime"/> among those that it replaced.</summary>
    public TimeSpan? ReplacedTime { get; init; }

    /// <summary>The precedence of a quote that beats those of every source on its date.</summary>
    public static Precedence AboveEverySource(BookSettings settings) => new(int.MaxValue, settings.ClosingTime, Arrival: 0);
}
