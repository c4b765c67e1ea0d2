using System.CommandLine;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands.Controls;

/// <summary><c>riskpipe reopen</c>, which unlocks a date that is signed off.</summary>
internal sealed class ReopenCommand(Terminal terminal)
    : DecisionCommand(terminal, "reopen", "Unlock a date that is signed off, so that it can be closed again.", needsReason: true)
{
    protected override Close Decide(Pipeline pipeline, DateOnly date, string? reason, ParseResult arguments) =>
        pipeline.Get<SignOffs>().Reopen(date, pipeline.Actor, reason!);
}
