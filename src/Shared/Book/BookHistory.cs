using System.Collections.Immutable;

namespace RiskPipeline.Shared.Book;

/// <summary>Every version of every row of the book, from which the book on any date can be read. It is immutable.</summary>
public sealed class BookHistory
{
    private readonly ImmutableSortedDictionary<string, ImmutableList<BookRow>> _versions;

    private BookHistory(ImmutableSortedDictionary<string, ImmutableList<BookRow>> versions) => _versions = versions;

    public static BookHistory Empty { get; } =
        new(ImmutableSortedDictionary.Create<string, ImmutableList<BookRow>>(Names.Comparer));

    public IEnumerable<BookRow> AllVersions => _versions.Values.SelectMany(versions => versions);

    /// <summary>The versions that have the same key as a row, in the order of their effective dates.</summary>
    public IReadOnlyList<BookRow> VersionsOf(BookRow row) => VersionsOf(row.Table, row.Key);

    /// <summary>The versions of a table's key, in the order of their effective dates.</summary>
    public IReadOnlyList<BookRow> VersionsOf(BookTable table, string key) => _versions.GetValueOrDefault(KeyOf(table, key), []);

    /// <summary>The version of a table's key that applies on a date, or null if none does.</summary>
    public BookRow? VersionOn(BookTable table, string key, DateOnly date) =>
        VersionsOf(table, key).LastOrDefault(version => !(version.EffectiveDate > date));

    /// <summary>
    /// Adds a row. A dated row replaces its key from that date on. An undated row that corrects an undated one replaces it on all
    /// dates.
    /// </summary>
    public BookHistory With(BookRow row)
    {
        var versions = VersionsOf(row);
        var isCorrection = row.EffectiveDate is null && versions is [{ EffectiveDate: null }, ..];
        bool IsOverwritten(BookRow version) => isCorrection || version.EffectiveDate == row.EffectiveDate;
        var remaining = versions.Where(version => !IsOverwritten(version));
        var added = row is Trade trade ? trade.Overwriting(versions.Where(IsOverwritten).Cast<Trade>()) : row;
        var key = KeyOf(row.Table, row.Key);
        return new(_versions.SetItem(key, [.. remaining.Append(added).OrderBy(version => version.EffectiveDate)]));
    }

    /// <summary>
    /// The rows in effect on a date, grouped by input key. They are in key order, so the order of a file never affects a figure.
    /// </summary>
    public IReadOnlyDictionary<InputKey, BookRow[]> On(DateOnly date) => (
        from versions in _versions.Values
        let row = InEffect(versions, date)
        where row is not null && row.ExistsOn(date)
        from inputKey in row.InputKeys
        group row by inputKey).ToDictionary(rows => rows.Key, rows => rows.ToArray());

    private static BookRow? InEffect(ImmutableList<BookRow> versions, DateOnly date)
    {
        var index = versions.FindLastIndex(version => !(version.EffectiveDate > date));
        var row = index < 0 ? null : versions[index];
        return row is Trade trade ? trade.After(versions.Take(index).Cast<Trade>()) : row;
    }

    private static string KeyOf(BookTable table, string key) => $"{table.Name}\t{key}";
}
