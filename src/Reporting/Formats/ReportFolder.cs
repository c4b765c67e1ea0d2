using Microsoft.Extensions.Logging;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Formats;

/// <summary>The <c>Reports</c> section of the configuration.</summary>
public sealed class ReportFolderOptions
{
    /// <summary>The folder that reports are written to. If it is not set, none are written.</summary>
    public string? Folder { get; set; }
}

/// <summary>
/// Writes each new snapshot's page and workbook to a folder. A log file in the folder lists those that have been written, so a
/// report that someone takes away is not written again, and one that an outage delayed is still written.
/// </summary>
internal sealed partial class ReportFolder(
    ReportFolderOptions options, Database database, SnapshotReader snapshots, ReportWriter writer, ILogger<ReportFolder> log)
    : BackgroundLoop(TimeSpan.FromSeconds(1), log)
{
    private readonly string _folder = CreateFolder(options.Folder!);
    private bool _isFailureLogged;

    private string WrittenLog => Path.Combine(_folder, ".written");

    protected override Task RunOnce(CancellationToken stopping)
    {
        try
        {
            var closes = database.Read(session => Close.AllVersions(session));
            if (!File.Exists(WrittenLog))
            {
                // A new folder starts with the last snapshot, not with years of them.
                File.WriteAllLines(WrittenLog, closes.SkipLast(1).Select(FileStem));
            }

            var unwritten = closes.ExceptBy(File.ReadAllLines(WrittenLog), FileStem);
            foreach (var close in unwritten.TakeWhile(_ => !stopping.IsCancellationRequested))
            {
                Write(close);
                File.AppendAllLines(WrittenLog, [FileStem(close)]);
            }

            _isFailureLogged = false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or RefusedException)
        {
            if (!_isFailureLogged)
            {
                LogNotWritten(_folder, error.Message);
                _isFailureLogged = true;
            }
        }

        return Task.CompletedTask;
    }

    private static string FileStem(Close close) =>
        $"riskpipe-{close.Date.ToIso()}-v{close.Version}{(close.Decision is null ? "" : $"-{close.State.ToText()}")}";

    private static string CreateFolder(string folder)
    {
        try
        {
            return Directory.CreateDirectory(folder).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusedException($"Reports__Folder is '{folder}', which cannot be made: {error.Message}");
        }
    }

    // Each file is written under a temporary name and then renamed, so that no one ever sees half a report.
    private void Write(Close close)
    {
        var day = snapshots.Read(close, ResultFilter.Official);
        var temporaryPath = Path.Combine(_folder, $".{Guid.NewGuid()}.part");
        try
        {
            foreach (var (format, extension) in new[] { (ReportFormat.Html, "html"), (ReportFormat.Xlsx, "xlsx") })
            {
                writer.WriteFile(temporaryPath, format, [day]);
                File.Move(temporaryPath, Path.Combine(_folder, $"{FileStem(close)}.{extension}"), overwrite: true);
            }
        }
        finally
        {
            File.Delete(temporaryPath);
        }
    }

    [LoggerMessage(LogLevel.Error, "Reports cannot be written to {Folder}, and will be once they can: {Why}")]
    private partial void LogNotWritten(string folder, string why);
}
