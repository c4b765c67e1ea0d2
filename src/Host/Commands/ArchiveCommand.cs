using System.CommandLine;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Retention;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe archive</c>, which moves old snapshots and quotes out of the store.</summary>
internal sealed class ArchiveCommand : StoreCommand
{
    private readonly Option<DateOnly?> _before = CommonOptions.DateOption("--before", "The dates before this one are archived.");

    private readonly Option<string> _out = new("--out")
    {
        Description = "A new folder for the archive. To read it, use it as --data.",
        HelpName = "FOLDER",
        Required = true,
    };

    public ArchiveCommand(Terminal terminal)
        : base(terminal, "archive", "Move old snapshots and quotes to an archive that can be read back.")
    {
        _before.Required = true;
        _out.Validators.Add(result => result.AddErrorIf(result.Tokens.Any(token => token.Value == ""), "--out needs a folder."));
        Add(_before);
        Add(_out);
        AddAuthor();
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        var before = arguments.GetRequiredValue(_before)!.Value;
        var result = pipeline.Get<Archiver>().Archive(before, arguments.GetRequiredValue(_out), pipeline.Actor, cancellation);
        Terminal.Say($"Wrote and checked {result.Folder}.");
        Terminal.Say($"Removed {Phrases.Count(result.SnapshotsRemoved, "snapshot")} and "
            + $"{Phrases.Count(result.QuotesRemoved, "quote")}. The quotes that later figures need stay in the store.");
        if (result.FirstKept < before)
        {
            Terminal.Say($"The snapshot of {result.FirstKept.ToIso()} stays too, to be compared with the next.");
        }

        return ExitStatus.Done;
    }
}
