using System.CommandLine;
using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Ore;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Ingestion.TradeFeed;

namespace RiskPipeline.Host.Commands;

/// <summary>The <c>import</c> command, which stores files.</summary>
internal sealed class ImportCommand : StoreCommand
{
    private readonly FileArguments _files;

    private readonly Option<DateOnly?> _population = CommonOptions.DateOption(
        "--population",
        "The files' trades are all that there are on this date. Changes count from it, and missing trades are named.");

    private readonly Option<bool> _endMissing = new("--end-missing")
    {
        Description = "Terminates the running trades that are missing from the population.",
    };

    public ImportCommand(Terminal terminal)
        : base(terminal, "import", "Store files, or every data file in a folder. Each row is the last word on its key.")
    {
        _files = new(this);
        Add(_population);
        Add(_endMissing);
        AddAuthor();
        Validators.Add(result => result.AddErrorIf(
            result.GetResult(_endMissing) is { Implicit: false } && result.GetResult(_population) is null,
            "--end-missing needs --population DATE."));
    }

    /// <summary>Reads every file before it opens the store, so that a bad one leaves no trace.</summary>
    public static Task<IReadOnlyList<Submission>> Import(
        Pipeline pipeline, IReadOnlyList<InputFile> files, Terminal terminal, CancellationToken cancellation) =>
        Import(pipeline, files, terminal, population: null, cancellation);

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = Open(arguments);
        var population = arguments.GetValue(_population) is { } date
            ? new TradePopulation(date, arguments.GetValue(_endMissing))
            : null;
        await Import(pipeline, _files.Find(arguments), Terminal, population, cancellation);
        return ExitStatus.Done;
    }

    private static async Task<IReadOnlyList<Submission>> Import(
        Pipeline pipeline, IReadOnlyList<InputFile> files, Terminal terminal, TradePopulation? population,
        CancellationToken cancellation)
    {
        IReadOnlyList<Submission> submissions = [];
        await terminal.WithProgress("Reading", files.Count, done =>
        {
            submissions = pipeline.Get<SubmissionReader>().Read(files, file => done(Path.GetFileName(file.Name)));
            return Task.CompletedTask;
        });
        submissions = [.. (population?.Declare(submissions) ?? submissions).Select(sent => sent with { Actor = pipeline.Actor })];
        await pipeline.Start(cancellation);
        submissions = pipeline.Get<SupersededInputs>().With(submissions);
        var (receipts, announced) = pipeline.Get<Intake>().Accept(submissions);
        PrintReceipts(submissions, receipts, terminal);
        await announced;
        return submissions;
    }

    private static void PrintReceipts(IReadOnlyList<Submission> submissions, IReadOnlyList<Receipt> receipts, Terminal terminal)
    {
        var stored = receipts.Where(receipt => !receipt.IsRepeat).ToList();
        var rows = stored.Sum(receipt => receipt.Accepted + receipt.Rejected.Count);
        var receiptsByFile = submissions.Zip(receipts).ToLookup(pair => pair.First.File, pair => pair.Second);
        var repeatedFiles = receiptsByFile.Count(sheets => sheets.All(receipt => receipt.IsRepeat));
        terminal.Say($"Stored {Phrases.Count(rows, "row")} from {Phrases.Count(receiptsByFile.Count - repeatedFiles, "file")}."
            + (repeatedFiles > 0 ? $" {Phrases.Count(repeatedFiles, "file")} had been stored before." : ""));
        foreach (var receipt in stored)
        {
            foreach (var warning in receipt.Warnings)
            {
                terminal.Warn($"{receipt.Name}: {warning}");
            }
        }

        static (string, string) WithLocation(Receipt receipt, Objection objection) =>
            (objection.Reason, $" (first in {Path.GetFileName(receipt.Name)}, line {objection.Row})");
        terminal.WarnOfQuotes(Phrases.Rejected, stored.SelectMany(receipt => receipt.Rejected, WithLocation));
        terminal.WarnOfQuotes(Phrases.Flagged, stored.SelectMany(receipt => receipt.Flagged, WithLocation));
    }
}
