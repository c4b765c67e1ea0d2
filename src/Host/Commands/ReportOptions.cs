using System.CommandLine;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands;

/// <summary>The options of every command that prints a report.</summary>
internal sealed class ReportOptions
{
    private readonly Option<string?> _format = new("--format") { Description = "Default: by the ending of --out, else table." };
    private readonly Option<string?> _out =
        new("--out") { Description = "Write to a file instead of standard output.", HelpName = "FILE" };
    private readonly Option<bool> _allModels =
        new("--all-models") { Description = "Include the figures of models that are not official." };

    public ReportOptions(Command command)
    {
        _format.AcceptOnlyFromAmong([.. Enum.GetNames<ReportFormat>().Select(name => name.ToLowerInvariant())]);
        command.Add(_format);
        command.Add(_out);
        command.Add(_allModels);
    }

    public static void WriteFile(string path, ReportFormat format, IEnumerable<Snapshot> days)
    {
        try
        {
            using var file = File.CreateText(path);
            ReportWriter.Write(file, format, days);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusedException($"{path} cannot be written: {error.Message}");
        }
    }

    public void Print(ParseResult arguments, Pipeline pipeline, IEnumerable<Close> closes, Terminal terminal)
    {
        var filter = new ResultFilter(AllModels: arguments.GetValue(_allModels));
        var days = closes.Select(close => pipeline.Get<SnapshotReader>().Read(close, filter));
        var path = arguments.GetValue(_out);
        var named = arguments.GetValue(_format) ?? Path.GetExtension(path)?.TrimStart('.');
        var format = Enum.GetValues<ReportFormat>()
            .FirstOrDefault(each => each.ToString().Equals(named, StringComparison.OrdinalIgnoreCase));
        if (path is null)
        {
            ReportWriter.Write(terminal.Output, format, days);
        }
        else
        {
            WriteFile(path, format, days);
        }
    }
}
