namespace RiskPipeline.Reporting.Formats;

/// <summary>One table of a report for people, already formatted.</summary>
public sealed record Section(
    string Title, IReadOnlyList<Heading> Headings, IReadOnlyList<string[]> Rows, string? Footnote = null);

public readonly record struct Heading(string Text, bool IsNumber = false);
