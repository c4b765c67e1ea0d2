using System.CommandLine;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe cancel</c>, which stops a close that is under way in any process.</summary>
internal sealed class CancelCommand : StoreCommand
{
    private readonly Option<DateOnly?> _date = CommonOptions.DateOption("--date", "The date that is being closed.");
    private readonly Option<string> _reason =
        CommonOptions.TextOption(AuditEntry.ReasonColumn, "TEXT", "Why, for the audit log.");

    public CancelCommand(Terminal terminal)
        : base(terminal, "cancel", "Stop a close that is under way. The date's snapshots stay as they are.")
    {
        _date.Required = true;
        Add(_date);
        AddAuthor();
        Add(_reason);
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        var close = pipeline.Get<Closer>().Cancel(arguments.GetValue(_date)!.Value, pipeline.Actor, arguments.GetValue(_reason));
        Terminal.Say($"The close of {close.Date.ToIso()} is cancelled.");
        return ExitStatus.Done;
    }
}
