using System.CommandLine;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Snapshots;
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
        command.Validators.Add(result => result.AddErrorIf(
            result.GetResult(_format)?.Tokens is [{ Value: "xlsx" }] && result.GetResult(_out)?.Tokens is null or [],
            "--format xlsx needs --out FILE."));
    }

    /// <summary>Whether the report goes to the terminal as a table for people.</summary>
    public bool PrintsTable(ParseResult arguments) =>
        arguments.GetValue(_out) is null && arguments.GetValue(_format) is null or "table";

    public void Print(ParseResult arguments, Pipeline pipeline, IEnumerable<Close> closes, Terminal terminal)
    {
        var filter = new ResultFilter(AllModels: arguments.GetValue(_allModels));
        var days = closes.Select(close => pipeline.Get<SnapshotReader>().Read(close, filter));
        var writer = pipeline.Get<ReportWriter>();
        var path = arguments.GetValue(_out);
        var formatName = arguments.GetValue(_format) ?? Path.GetExtension(path)?.TrimStart('.');
        var format = Enum.GetValues<ReportFormat>().FirstOrDefault(
            candidate => candidate.ToString().Equals(formatName, StringComparison.OrdinalIgnoreCase), ReportFormat.Table);
        if (path is null)
        {
            writer.Write(terminal.Output, format, days);
        }
        else
        {
            writer.WriteFile(path, format, days);
        }
    }
}
