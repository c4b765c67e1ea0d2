using static System.Net.WebUtility;

namespace RiskPipeline.Reporting.Formats;

/// <summary>A report as one page that needs nothing else.</summary>
internal static class HtmlReport
{
    private const string Style = """
        :root { color-scheme: light dark; font: 14px/1.45 system-ui, sans-serif }
        body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
        h1 { font-size: 1.4rem } h2 { font-size: 1.05rem; margin: 1.8rem 0 .4rem }
        section { overflow-x: auto } table { border-collapse: collapse; min-width: 50% }
        th, td { padding: .25rem .7rem; text-align: left; vertical-align: top; border-bottom: 1px solid #8884 }
        th { font-weight: 600; white-space: nowrap } td:first-child { white-space: nowrap }
        .number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap }
        .stale, .repaired { color: light-dark(#8a5a00, #f0b84d); font-weight: 600 }
        .partial, .failed { color: light-dark(#b3261e, #ff8a80); font-weight: 600 }
        """;

    public static void Write(TextWriter output, DailyReport report)
    {
        output.Write($"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>riskpipe: {HtmlEncode(report.Title)}</title>
            <style>
            {Style}
            </style>
            <h1>{HtmlEncode(report.Title)}</h1>

            """);
        foreach (var section in report.Sections)
        {
            output.Write($"<section><h2>{HtmlEncode(section.Title)}</h2><table>\n");
            output.Write(Row("th", section, section.Headings.Select(heading => heading.Text)));
            output.Write(string.Concat(section.Rows.Select(row => Row("td", section, row))));
            output.Write("</table></section>\n");
        }

        output.Write("</html>\n");
    }

    private static string Row(string tag, Section section, IEnumerable<string> cells) => "<tr>" + string.Concat(cells.Zip(
        section.Headings,
        (cell, heading) => $"<{tag}{Class(heading, cell)}>{HtmlEncode(cell)}</{tag}>")) + "</tr>\n";

    private static string Class(Heading heading, string cell) =>
        heading.IsNumber ? " class=\"number\"" : heading.Text == "Status" ? $" class=\"{HtmlEncode(cell)}\"" : "";
}
