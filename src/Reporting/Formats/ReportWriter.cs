using RiskPipeline.Reporting.Snapshots;

namespace RiskPipeline.Reporting.Formats;

public enum ReportFormat
{
    Table,
    Csv,
    Json,
    Html,
}

public static class ReportWriter
{
    /// <param name="days">At least one, oldest first. CSV and JSON read them one at a time.</param>
    public static void Write(TextWriter output, ReportFormat format, IEnumerable<Snapshot> days)
    {
        var rows = days.SelectMany(day => day.Rows).Select(row => row.Cells());
        switch (format)
        {
            case ReportFormat.Csv:
                ResultTable.WriteCsv(output, ResultRow.Columns, rows);
                break;
            case ReportFormat.Json:
                ResultTable.WriteJson(output, ResultRow.Columns, rows);
                break;
            case ReportFormat.Html:
                HtmlReport.Write(output, new([.. days], isBrief: false));
                break;
            default:
                TextReport.Write(output, new([.. days], isBrief: true));
                break;
        }
    }
}
