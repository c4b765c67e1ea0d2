using System.CommandLine;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands;

internal sealed class BackupCommand : StoreCommand
{
    private readonly Argument<string> _target = new("FOLDER") { Description = "A new folder. To restore, use it as --data." };

    public BackupCommand(Terminal terminal)
        : base(terminal, "backup", "Copy the embedded store, even while it is in use.") => Add(_target);

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        var store = pipeline.Get<Database>() as SqliteDatabase
            ?? throw new RefusedException("this store is in PostgreSQL; back it up with pg_dump --format=custom");
        store.BackUp(arguments.GetRequiredValue(_target));
        Terminal.Say($"Wrote {SqliteDatabase.PathIn(arguments.GetRequiredValue(_target))}.");
        return ExitStatus.Done;
    }
}
