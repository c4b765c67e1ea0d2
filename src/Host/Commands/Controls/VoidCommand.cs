using System.CommandLine;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands.Controls;

/// <summary><c>riskpipe void</c>, which sets aside a snapshot that was made by mistake.</summary>
internal sealed class VoidCommand : DecisionCommand
{
    private readonly Option<int> _version =
        new("--version") { Description = "The version to void.", HelpName = "N", Required = true };

    public VoidCommand(Terminal terminal)
        : base(terminal, "void", "Take a mistaken snapshot out of every report. It stays on record.", needsReason: true) =>
        Add(_version);

    protected override Close Decide(Pipeline pipeline, DateOnly date, string? reason, ParseResult arguments) =>
        pipeline.Get<SignOffs>().Void(date, arguments.GetValue(_version), pipeline.Actor, reason!);
}
