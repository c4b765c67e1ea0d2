using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>A quicker way to read those rows of a table that are much like earlier ones.</summary>
internal interface IRowCache<T>
{
    /// <summary>Returns what reading the row in full would give, or null if it must be read in full.</summary>
    Numbered<T>? TryRead(TextRow row, CellReader cells);

    /// <summary>Caches a row that was read in full, and had neither a problem nor an unavailable cell.</summary>
    void Remember(TextRow row, T value);
}

/// <summary>
/// Reads a row of the quotes table that differs from an earlier one only in its date, its time and its prices. Nearly every row
/// of a long history does, and its other cells need not be parsed and checked again.
/// </summary>
internal sealed class RepeatedQuoteRows : IRowCache<object>
{
    private const int MaximumCacheSize = 200_000;

    private readonly Dictionary<string[], Quote> _quotesByTerms;
    private readonly Dictionary<string, DateOnly> _dates = [];
    private readonly int _date;
    private readonly int _time;
    private readonly int _value;
    private readonly int _bid;
    private readonly int _ask;

    /// <param name="columns">The column for each cell of the header.</param>
    public RepeatedQuoteRows(Column?[] columns)
    {
        int IndexOf(Column wanted) => Array.FindIndex(columns, column => column?.Name == wanted.Name);
        _date = IndexOf(QuoteTable.Date);
        _time = IndexOf(QuoteTable.Time);
        _value = IndexOf(QuoteTable.Value);
        _bid = IndexOf(QuoteTable.Bid);
        _ask = IndexOf(QuoteTable.Ask);
        var terms = Enumerable.Range(0, columns.Length).Except([_date, _time, _value, _bid, _ask])
            .Where(index => columns[index] is { } column && !ReferenceEquals(column, Header.Skipped));
        _quotesByTerms = new(new SameCells([.. terms]));
    }

    public Numbered<object>? TryRead(TextRow row, CellReader cells)
    {
        if (!_quotesByTerms.TryGetValue(row.Cells, out var earlier) || !_dates.TryGetValue(Cell(row.Cells, _date), out var date))
        {
            return null;
        }

        var timeText = Cell(row.Cells, _time);
        var time = timeText == "" ? null : CellText.UtcTime(timeText);
        if ((timeText != "" && time is null)
            || !TryReadPrice(row, _value, cells, out var value)
            || !TryReadPrice(row, _bid, cells, out var bid)
            || !TryReadPrice(row, _ask, cells, out var ask))
        {
            return null;
        }

        return (value ?? (bid + ask) / 2) is { } price
            ? new(row.Line, new Quote(earlier.Key, date, price) { UtcTime = time, Bid = bid, Ask = ask, Source = earlier.Source })
            : null;
    }

    public void Remember(TextRow row, object value)
    {
        if (value is not Quote { IsObservation: true, IsConfirmed: false, SettlementDate: null } quote
            || quote.Kind == QuoteKind.Default)
        {
            return;
        }

        _dates.TryAdd(row.Cells[_date], quote.Date);

        // What a number in the key means, such as a coupon of 1.000, can depend on the rows before it.
        var key = quote.Key;
        var hasNumbers = (key.CouponBp ?? key.Strike ?? key.AttachPct ?? key.DetachPct) is not null;
        if (_quotesByTerms.Count < MaximumCacheSize && !(hasNumbers && HasAmbiguousNumber(row)))
        {
            _quotesByTerms.TryAdd(row.Cells, quote);
        }
    }

    private static string Cell(string[] cells, int index) => index >= 0 && index < cells.Length ? cells[index] : "";

    private static bool TryReadPrice(TextRow row, int index, CellReader cells, out double? price)
    {
        var isBlank = Cell(row.Cells, index) == "";
        price = isBlank ? null : cells.PlainNumber(row, index);
        return isBlank || price is not null;
    }

    private bool HasAmbiguousNumber(TextRow row) => row.Cells
        .Where((_, index) => index != _value && index != _bid && index != _ask)
        .Any(text => NumberText.Read(text).Value.IsAmbiguous);

    /// <summary>Compares rows by their cells in some columns.</summary>
    private sealed class SameCells(int[] columns) : IEqualityComparer<string[]>
    {
        public bool Equals(string[]? x, string[]? y)
        {
            foreach (var column in columns)
            {
                if (Cell(x!, column) != Cell(y!, column))
                {
                    return false;
                }
            }

            return true;
        }

        public int GetHashCode(string[] row)
        {
            var hash = new HashCode();
            foreach (var column in columns)
            {
                hash.Add(Cell(row, column).GetHashCode());
            }

            return hash.ToHashCode();
        }
    }
}
