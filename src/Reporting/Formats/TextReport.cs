namespace RiskPipeline.Reporting.Formats;

/// <summary>Writes a report as aligned plain text.</summary>
public static class TextReport
{
    internal static void Write(TextWriter output, DailyReport report) => Write(output, report.Title, report.Sections);

    public static void Write(TextWriter output, string title, IEnumerable<Section> sections)
    {
        output.Write(title + "\n");
        foreach (var section in sections)
        {
            WriteSection(output, section);
        }
    }

    internal static void WriteSection(TextWriter output, Section section)
    {
        string[] headings = [.. section.Headings.Select(heading => heading.Text)];
        string[][] rows = [headings, .. section.Rows.Select(row => Array.ConvertAll(row, Printable))];
        var widths = section.Headings.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        output.Write($"\n{section.Title}\n");
        foreach (var row in rows)
        {
            var cells = row.Select((cell, column) =>
                section.Headings[column].IsNumber ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            output.Write($"  {string.Join("  ", cells).TrimEnd()}\n");
        }

        if (section.Footnote is not null)
        {
            output.Write($"  {section.Footnote}\n");
        }
    }

    /// <summary>Replaces the control characters in users' text, which a terminal would act on.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));
}
