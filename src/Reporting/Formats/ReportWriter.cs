using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Reporting.Formats.Html;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Formats;

/// <summary>The formats in which a report can be written.</summary>
public enum ReportFormat
{
    Table,
    Csv,
    Json,
    Html,
    Xlsx,
}

/// <summary>Writes snapshots as a report, to a text stream or to a file.</summary>
public sealed class ReportWriter(
    SummaryReader summaries, SnapshotReader snapshots, OutdatedSnapshots outdated, Evaluators evaluators,
    ControlSections controls)
{
    /// <summary>Writes any format but <see cref="ReportFormat.Xlsx"/>, which is not text.</summary>
    /// <param name="days">One or more snapshots, oldest first. CSV and JSON hold only one in memory at a time.</param>
    public void Write(TextWriter output, ReportFormat format, IEnumerable<Snapshot> days)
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
                WriteHtml(output, WithControls(days));
                break;
            case ReportFormat.Table:
                TextReport.Write(output, new(WithControls(days), isBrief: true, Closes()));
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(format));
        }
    }

    /// <exception cref="RefusedException">The file cannot be written.</exception>
    public void WriteFile(string path, ReportFormat format, IEnumerable<Snapshot> days) => OutputFile.Write(path, file =>
    {
        if (format == ReportFormat.Xlsx)
        {
            WorkbookReport.Write(file, new(WithControls(days), isBrief: false, Closes()));
            return;
        }

        using var text = new StreamWriter(file);
        Write(text, format, days);
    });

    private List<Snapshot> WithControls(IEnumerable<Snapshot> days)
    {
        var all = days.ToList();
        all[^1] = all[^1] with { Controls = controls.Of(all[^1]) };
        return all;
    }

    private ReportedCloses Closes() => new(snapshots, outdated, evaluators);

    // The charts cover the dates of the report or, if it has only one, the year up to that date.
    private void WriteHtml(TextWriter output, List<Snapshot> days)
    {
        var lastDay = days[^1];
        var chartStart = days.Count > 1 ? days[0].Date : lastDay.Date.AddYears(-1);
        var earlierCloses = summaries.History(Scope.Book, Trade.WholeBook, chartStart, lastDay.Date.AddDays(-1));
        var closes = Closes();
        var front = new FrontPage(lastDay, earlierCloses)
        {
            Outdated = closes.Changes(lastDay.Date, lastDay.Version),
            IsPreviousOutdated =
                earlierCloses is [.., var previous] && closes.Changes(previous.Date, previous.Version) is not null,
        };
        HtmlReport.Write(output, new DailyReport(days, isBrief: false, closes), front);
    }
}
