using System.CommandLine;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Analysis;
using RiskPipeline.Reporting.Snapshots;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe verify</c>, which recomputes snapshots and compares them with what was sealed.</summary>
internal sealed class VerifyCommand : StoreCommand
{
    private readonly SnapshotOptions _snapshots;

    public VerifyCommand(Terminal terminal)
        : base(terminal, "verify", "Recompute sealed snapshots from their stored inputs and list any difference.") =>
            _snapshots = new(this);

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        var status = ExitStatus.Done;
        foreach (var close in pipeline.Get<SnapshotReader>().Find(_snapshots.Choice(arguments)))
        {
            cancellation.ThrowIfCancellationRequested();
            var (figureCount, isBitExact, differences, otherBuild) = pipeline.Get<Verifier>().Verify(close);
            var agreement = isBitExact ? "to the bit" : "within the tolerance for another build or processor";
            var verdict = differences.Count > 0
                ? Phrases.Count(differences.Count, "difference")
                : $"all {Phrases.Count(figureCount, "figure")} agree {agreement}";
            var origin = otherBuild is null ? "" : $" ({otherBuild})";
            Terminal.Output.Write($"{close.Date.ToIso()} version {close.Version}: {verdict}{origin}\n");
            Terminal.Output.Write(string.Concat(differences.Select(difference => $"  {difference}\n")));
            if (differences.Count > 0)
            {
                status = ExitStatus.Refused;
                if (otherBuild is not null)
                {
                    Terminal.Say(
                        $"{close.Date.ToIso()} version {close.Version} cannot be verified here: it was {otherBuild}. "
                        + "Models change, so the differences need not mean that the store was altered. "
                        + "Verify it with the riskpipe that sealed it, on a backup from before the upgrade.");
                }
            }
        }

        return status;
    }
}
