using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>What is known of one key when its next quote comes: each source's last quote, and the last trusted one.</summary>
internal sealed class KeyHistory
{
    private readonly List<StoredQuote> _lastOfEachSource = [];
    private readonly List<StoredQuote> _agreeing = [];

    public Quote? Trusted { get; private set; }

    public void Add(StoredQuote stored)
    {
        if (stored.IsTrusted && IsAfter(stored.Quote, Trusted))
        {
            Trusted = stored.Quote;
        }

        var index = IndexOf(stored.Quote.Source);
        if (index < 0)
        {
            _lastOfEachSource.Add(stored);
        }
        else if (IsAfter(stored.Quote, _lastOfEachSource[index].Quote))
        {
            _lastOfEachSource[index] = stored;
        }
    }

    /// <summary>
    /// Returns the last quotes that a new one agrees with: its own source's, and other sources' quotes that were flagged since
    /// the last trusted one. A flagged quote that is only sent again, or is timed later than the new one, is not among them.
    /// </summary>
    /// <remarks>The list is valid until the next call.</remarks>
    public List<StoredQuote> Agreeing(Quote quote)
    {
        _agreeing.Clear();
        foreach (var last in _lastOfEachSource)
        {
            if (!JumpLimits.IsJump(last.Quote, quote) && CanCorroborate(last, quote))
            {
                _agreeing.Add(last);
            }
        }

        return _agreeing;
    }

    private int IndexOf(string? source)
    {
        var index = _lastOfEachSource.Count - 1;
        while (index >= 0 && !Names.Match(_lastOfEachSource[index].Quote.Source, source))
        {
            index--;
        }

        return index;
    }

    private bool CanCorroborate(StoredQuote last, Quote quote)
    {
        if (Names.Match(last.Quote.Source, quote.Source))
        {
            return last.IsTrusted || IsNewObservation(quote, last.Quote);
        }

        return !last.IsTrusted && (last.Quote.Date == quote.Date || IsAfter(last.Quote, Trusted));
    }

    private static bool IsNewObservation(Quote quote, Quote last) => quote.Date > last.Date
        || (!(quote.UtcTime < last.UtcTime) && (quote.UtcTime, quote.Value) != (last.UtcTime, last.Value));

    private static bool IsAfter(Quote quote, Quote? other) =>
        other is null || (quote.Date, quote.Precedence.Arrival).CompareTo((other.Date, other.Precedence.Arrival)) > 0;
}
