using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Spooling;

/// <summary>An incoming quote in 48 bytes, without references, so that it can be written to a file as it is.</summary>
/// <param name="Terms">The index at which its <see cref="QuotePacker"/> keeps its key, source and status.</param>
/// <param name="SettlementDate">The settlement date, or the default date if there is none.</param>
/// <param name="UtcTime">The time, or <see cref="TimeSpan.MinValue"/> if there is none.</param>
/// <param name="Bid">The bid, or NaN if there is none. The ask is alike.</param>
internal readonly record struct PackedQuote(
    int Line, int Terms, DateOnly Date, DateOnly SettlementDate, TimeSpan UtcTime, double Value, double Bid, double Ask);

/// <summary>Packs and unpacks incoming quotes. What the quotes of one series repeat is held once.</summary>
internal sealed class QuotePacker
{
    private readonly Dictionary<Terms, int> _indices = [];
    private readonly List<Terms> _terms = [];

    // Hashing a key's fields is slow, and its quotes share one key object as a rule.
    private readonly Dictionary<QuoteKey, int> _firstIndexByKey = new(ReferenceEqualityComparer.Instance);

    public PackedQuote Pack(int line, Quote quote)
    {
        var terms = new Terms(
            quote.Key, quote.Source, quote.IsWithdrawal, quote.IsConfirmed, quote.IsConfirmation, quote.Reason, quote.FlagReason);
        return new(
            line, IndexOf(terms), quote.Date, quote.SettlementDate ?? default, quote.UtcTime ?? TimeSpan.MinValue, quote.Value,
            quote.Bid ?? double.NaN, quote.Ask ?? double.NaN);
    }

    public Numbered<Quote> Unpack(PackedQuote packed)
    {
        var terms = _terms[packed.Terms];
        var quote = new Quote(terms.Key, packed.Date, packed.Value)
        {
            UtcTime = packed.UtcTime == TimeSpan.MinValue ? null : packed.UtcTime,
            Bid = double.IsNaN(packed.Bid) ? null : packed.Bid,
            Ask = double.IsNaN(packed.Ask) ? null : packed.Ask,
            SettlementDate = packed.SettlementDate == default ? null : packed.SettlementDate,
            Source = terms.Source,
            IsWithdrawal = terms.IsWithdrawal,
            IsConfirmed = terms.IsConfirmed,
            IsConfirmation = terms.IsConfirmation,
            Reason = terms.Reason,
            FlagReason = terms.FlagReason,
        };
        return new(packed.Line, quote);
    }

    private int IndexOf(in Terms terms)
    {
        if (_firstIndexByKey.TryGetValue(terms.Key, out var first) && _terms[first] == terms)
        {
            return first;
        }

        if (!_indices.TryGetValue(terms, out var index))
        {
            index = _terms.Count;
            _terms.Add(terms);
            _indices.Add(terms, index);
            _firstIndexByKey.TryAdd(terms.Key, index);
        }

        return index;
    }

    private readonly record struct Terms(
        QuoteKey Key, string? Source, bool IsWithdrawal, bool IsConfirmed, bool IsConfirmation, string? Reason,
        string? FlagReason);
}
