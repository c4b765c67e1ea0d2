namespace RiskPipeline.Shared.Book;

/// <summary>Names and ids match without regard to case, and are shown as the user wrote them.</summary>
public static class Names
{
    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public static string Key(string name) => name.ToUpperInvariant();

    public static bool Match(string? a, string? b) => Comparer.Equals(a, b);

    /// <summary>"A, B, C and 4 more": enough to find the cause, short enough for one cell.</summary>
    public static string Some(IEnumerable<string> items, string separator = ", ")
    {
        const int Shown = 3;
        var all = items.ToList();
        var rest = all.Count > Shown ? $"{separator.TrimStart(',')}and {all.Count - Shown} more" : "";
        return string.Join(separator, all.Take(Shown)) + rest;
    }
}
