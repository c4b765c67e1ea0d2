using System.CommandLine;
using System.Text;
using Microsoft.Extensions.Configuration;
using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands;

/// <summary>The <c>check</c> command, which imports and values files in a scratch store.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Terminal _terminal;
    private readonly FileArguments _files;

    private readonly Option<string> _data = new("--data")
    {
        Description = "Checks the files on top of a copy of this embedded store. Default: the files alone.",
        HelpName = "DIR",
    };

    private readonly Option<string> _tables = new("--tables")
    {
        Description = "Writes what was read to this folder, as CSV files of our own tables. It overwrites nothing.",
        HelpName = "DIR",
    };

    public CheckCommand(Terminal terminal)
        : base("check", "Read files without storing them. Say what they hold, what is wrong and what is missing to value them.")
    {
        _terminal = terminal;
        _files = new(this);
        Add(_data);
        Add(_tables);
        SetAction(async (arguments, cancellation) =>
        {
            var result = await CheckInScratchStore(_files.Find(arguments), arguments.GetValue(_data), cancellation);
            Print(result);
            if (arguments.GetValue(_tables) is { } folder && result.Problems.Count == 0)
            {
                var tables = TableWriter.Files(result.Submissions).Select(table => (table.Name, Utf8(table.Lines)));
                await terminal.Output.FlushAsync(cancellation);
                terminal.Say($"Wrote {NewFiles.Write(folder, [.. tables])} to {folder}.");
            }

            return (int)(result.Problems.Count == 0 ? ExitStatus.Done : ExitStatus.Refused);
        });
    }

    private static byte[] Utf8(IEnumerable<string> lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines) + '\n');

    private static string Summary(Submission submission)
    {
        var quotes = submission.Quotes.Select(row => row.Value);
        var count = submission.Quotes.Count;
        var contents = count == 0 ? Phrases.Count(submission.Rows.Count, "row") : Describe(quotes, count);
        return $"{submission.Name}: {contents} ({string.Join("; ", submission.Notes)})";
    }

    private static string Describe(IEnumerable<Quote> quotes, int count)
    {
        var names = quotes.DistinctBy(quote => quote.Key.Name, Names.Comparer).Count();
        var first = quotes.Min(quote => quote.Date);
        var last = quotes.Max(quote => quote.Date);
        var dates = first == last ? first.ToIso() : $"{first.ToIso()} to {last.ToIso()}";
        var kinds = Names.ListFew(quotes.Select(quote => quote.Kind.Name).Distinct());
        return $"{Phrases.Count(count, "quote")} of {Phrases.Count(names, "name")}, {dates}: {kinds}";
    }

    private async Task<CheckResult> CheckInScratchStore(List<InputFile> files, string? store, CancellationToken cancellation)
    {
        var scratch = Directory.CreateTempSubdirectory("riskpipe-check-").FullName;
        try
        {
            if (store is not null && File.Exists(SqliteDatabase.PathIn(store)))
            {
                using var original = new SqliteDatabase(store);
                original.BackUp(scratch);
            }
            else if (store is not null)
            {
                _terminal.Warn($"there is no store in {store}, so the files are checked alone");
            }

            // No configuration is read, so that it cannot lead to a real database.
            await using var pipeline = new Pipeline(new ConfigurationBuilder().Build(), scratch);
            await pipeline.Start(cancellation);
            return await Task.Run(() => pipeline.Get<BookCheck>().Run(files, cancellation)).WaitAsync(cancellation);
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private void Print(CheckResult result)
    {
        var date = result.Date?.ToIso();
        PrintSection("Understood", result.Submissions.Select(Summary));
        PrintSection("Problems", result.Problems);
        PrintSection("Warnings", result.Warnings);
        PrintSection(
            $"Missing on {date}{(result.Problems.Count > 0 ? ", without the rows that have problems" : "")}",
            result.Missing.Select(failure => $"{failure.Reason} (no value for {Names.ListFew(failure.Ids)})"));
        var hasTrades = result.Submissions.Any(submission => submission.Rows.Any(row => row.Value is Trade));
        _terminal.Output.WriteLine(result switch
        {
            { Problems.Count: > 0 and var count } => $"An import would be refused: {Phrases.Count(count, "problem")}.",
            { Date: null } => "The files can be imported. Nothing can be valued until there are quotes.",
            { Missing.Count: > 0 } => $"The files can be imported, but not everything can be valued on {date}.",
            _ when hasTrades => $"The files can be imported, and everything can be valued on {date}.",
            _ => $"The files can be imported, and nothing is missing on {date}. They hold no trades.",
        });
    }

    private void PrintSection(string title, IEnumerable<string> items)
    {
        var lines = items.Select(item => $"  {TextReport.Printable(item)}").ToList();
        if (lines.Count == 0)
        {
            return;
        }

        _terminal.Output.WriteLine(title);
        lines.ForEach(_terminal.Output.WriteLine);
        _terminal.Output.WriteLine();
    }
}
