using System.CommandLine;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands.Controls;

/// <summary>A command by which a named person changes the state of a snapshot.</summary>
internal abstract class DecisionCommand : StoreCommand
{
    private readonly Option<DateOnly?> _date = CommonOptions.DateOption("--date", "The snapshot's date.");
    private readonly Option<string> _reason =
        CommonOptions.TextOption(AuditEntry.ReasonColumn, "TEXT", "Why, for the audit log.");

    protected DecisionCommand(Terminal terminal, string name, string description, bool needsReason)
        : base(terminal, name, description)
    {
        _date.Required = true;
        _reason.Required = needsReason;
        Add(_date);
        AddAuthor(isRequired: true);
        Add(_reason);
    }

    /// <summary>Makes the decision, and returns the snapshot in its new state.</summary>
    protected abstract Close Decide(Pipeline pipeline, DateOnly date, string? reason, ParseResult arguments);

    protected sealed override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        var snapshot = Decide(pipeline, arguments.GetValue(_date)!.Value, arguments.GetValue(_reason), arguments);
        Terminal.Say($"Version {snapshot.Version} of {snapshot.Date.ToIso()} is {SignOffs.Describe(snapshot)}.");
        return ExitStatus.Done;
    }
}
