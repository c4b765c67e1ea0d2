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
        Tell(await pipeline.Get<Intake>().Accept(submissions), terminal);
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
        const int ReasonsShown = 10;
        var fresh = receipts.Where(receipt => !receipt.IsRepeat).ToList();
        var repeats = receipts.Count - fresh.Count;
        terminal.Say($"Stored {Words.Count(fresh.Sum(receipt => receipt.Accepted + receipt.Rejected.Count), "row")} from {Words.Count(fresh.Count, "file")}."
            + (repeats > 0 ? $" {Words.Count(repeats, "file")} had been stored before." : ""));
        fresh.ForEach(receipt => receipt.Warnings.ToList().ForEach(warning => terminal.Warn($"{receipt.Name}: {warning}")));

        var reasons =
            fresh.SelectMany(receipt => receipt.Rejected, (receipt, rejection) => (receipt.Name, rejection.Row, rejection.Reason))
            .GroupBy(rejection => rejection.Reason).ToList();
        if (reasons.Count > 0)
        {
            terminal.Warn($"{Words.Count(reasons.Sum(same => same.Count()), "quote")} stored but not used:");
            foreach (var same in reasons.Take(ReasonsShown))
            {
                terminal.Say(
                    $"  {same.Count(),6}  {same.Key} (first in {Path.GetFileName(same.First().Name)}, line {same.First().Row})");
            }

            if (reasons.Count > ReasonsShown)
            {
                terminal.Say($"  {reasons.Skip(ReasonsShown).Sum(same => same.Count()),6}  for other reasons or names");
            }
        }
    }
}
