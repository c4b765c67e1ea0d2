using System.CommandLine;
using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Storing;

namespace RiskPipeline.Host.Commands;

internal sealed class ImportCommand : StoreCommand
{
    private readonly Argument<string[]> _paths = Usage.Paths();

    public ImportCommand(Terminal terminal)
        : base(terminal, "import", "Store files, or every data file in a folder. The same file again changes nothing.") =>
            Add(_paths);

    /// <summary>Reads every file before it opens the store, so that a bad one leaves no trace.</summary>
    public static async Task<IReadOnlyList<Submission>> Import(
        Pipeline pipeline, IReadOnlyList<InputFile> files, Terminal terminal, CancellationToken cancellation)
    {
        var submissions = new List<Submission>();
        await terminal.WithProgress("Reading", files.Count, done =>
        {
            foreach (var file in files)
            {
                submissions.Add(pipeline.Get<SubmissionReader>().Read(file));
                done(Path.GetFileName(file.Name));
            }

            return Task.CompletedTask;
        });
        await pipeline.Start(cancellation);
        var (receipts, announced) = pipeline.Get<Intake>().Accept(submissions);
        Tell(receipts, terminal);
        await announced;
        return submissions;
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = Open(arguments);
        await Import(pipeline, InputFile.Find(arguments.GetRequiredValue(_paths)), Terminal, cancellation);
        return ExitStatus.Done;
    }

    private static void Tell(IReadOnlyList<Receipt> receipts, Terminal terminal)
    {
        var fresh = receipts.Where(receipt => !receipt.IsRepeat).ToList();
        var (rows, repeats) = (fresh.Sum(receipt => receipt.Accepted + receipt.Rejected.Count), receipts.Count - fresh.Count);
        terminal.Say($"Stored {Words.Count(rows, "row")} from {Words.Count(fresh.Count, "file")}."
            + (repeats > 0 ? $" {Words.Count(repeats, "file")} had been stored before." : ""));
        fresh.ForEach(receipt => receipt.Warnings.ToList().ForEach(warning => terminal.Warn($"{receipt.Name}: {warning}")));

        static (string, string) Placed(Receipt receipt, Objection objection) =>
            (objection.Reason, $" (first in {Path.GetFileName(receipt.Name)}, line {objection.Row})");
        terminal.WarnOfQuotes("stored but not used", fresh.SelectMany(receipt => receipt.Rejected, Placed));
        terminal.WarnOfQuotes("flagged, and used all the same", fresh.SelectMany(receipt => receipt.Flagged, Placed));
    }
}
