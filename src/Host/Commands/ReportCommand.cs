using System.CommandLine;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe report</c>, which prints sealed snapshots.</summary>
internal sealed class ReportCommand : StoreCommand
{
    private readonly SnapshotOptions _snapshots;
    private readonly ReportOptions _report;

    public ReportCommand(Terminal terminal)
        : base(terminal, "report", "Print sealed snapshots.")
    {
        _snapshots = new(this);
        _report = new(this);
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        var closes = pipeline.Get<SnapshotReader>().Find(_snapshots.Choice(arguments));
        foreach (var close in closes)
        {
            var name = $"version {close.Version} of {close.Date.ToIso()}";
            if (close.Decision is not null)
            {
                Terminal.Say($"This is {name}, {SignOffs.Describe(close)}.");
            }

            if (pipeline.Get<OutdatedSnapshots>().Changes(close) is { } changes)
            {
                Terminal.Warn(close.State == SnapshotState.Signed
                    ? $"{name} has pending corrections ({changes}); corrections shows their effect"
                    : $"{name} is outdated ({changes})");
            }
        }

        _report.Print(arguments, pipeline, closes, Terminal);
        return ExitStatus.Done;
    }
}
