using System.CommandLine;
using RiskPipeline.Ingestion;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe run</c>, which imports, closes and reports in one go.</summary>
internal sealed class RunCommand : StoreCommand
{
    private readonly FileArguments _files;
    private readonly Option<DateOnly?> _from =
        CommonOptions.DateOption("--from", "The first date to close. Earlier quotes are history.");
    private readonly Option<DateOnly?> _to = CommonOptions.DateOption("--to", "The last date to close.");
    private readonly ReportOptions _report;

    public RunCommand(Terminal terminal)
        : base(terminal, "run", "Import files, close each weekday that they have quotes for, and report the last.")
    {
        _files = new(this);
        Add(_from);
        Add(_to);
        _report = new(this);
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = Open(arguments, services => services.AddCloseConsumers());
        var submissions = await ImportCommand.Import(pipeline, _files.Find(arguments), Terminal, cancellation);
        var from = arguments.GetValue(_from);
        var to = arguments.GetValue(_to);
        var dates = Submission.QuotedWeekdays(submissions, pipeline.Get<TimeProvider>())
            .FindAll(date => (from is null || date >= from) && (to is null || date <= to));
        if (dates.Count == 0)
        {
            var range = (from ?? to) is null ? "" : " between --from and --to";
            throw new RefusedException($"the files are stored, but have no weekday quotes{range}; use close --date");
        }

        var lastClose = await CloseCommand.CloseAll(pipeline, dates, Terminal, cancellation);
        _report.Print(arguments, pipeline, [lastClose], Terminal);
        if (submissions.Any(submission => submission.AsOf is not null) && _report.PrintsTable(arguments))
        {
            OreComparison.Write(Terminal.Output, pipeline.Get<SnapshotReader>().Read(lastClose, new ResultFilter()));
        }

        return ExitStatus.Done;
    }
}
