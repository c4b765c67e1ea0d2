using System.CommandLine;
using Microsoft.Extensions.Configuration;
using RiskPipeline.Ingestion;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Snapshots;

namespace RiskPipeline.Host.Commands;

internal sealed class DemoCommand(Terminal terminal)
    : StoreCommand(
        terminal, "demo", "Close the built-in sample book, print its last report and write it as a web page.", "riskpipe-demo")
{
    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = Open(arguments, services => services.AddCloseConsumers());
        var submissions = await ImportCommand.Import(pipeline, SampleBook.Files(), Terminal, cancellation);
        var dates =
            Submission.QuotedWeekdays(submissions, pipeline.Get<TimeProvider>()).FindAll(date => date >= SampleBook.FirstClose);
        await CloseCommand.CloseAll(pipeline, dates, Terminal, cancellation);

        var snapshots = pipeline.Get<SnapshotReader>();
        var days = snapshots.Find(new(dates[0], dates[^1])).Select(close => snapshots.Read(close, allModels: false)).ToList();
        var page = Path.Combine(DataFolder(arguments), "report.html");
        ReportWriter.Write(Terminal.Output, ReportFormat.Table, [days[^1]]);
        ReportOptions.WriteFile(page, ReportFormat.Html, days);
        await Terminal.Output.FlushAsync(cancellation);
        Terminal.Say("");
        Terminal.Say($"Wrote {page}. The book is a sample: its trades and most of its quotes are made up.");
        return ExitStatus.Done;
    }

    // Sample trades must never land in a desk's own database.
    protected override IConfiguration Configuration(ParseResult arguments) => new ConfigurationBuilder()
        .AddConfiguration(base.Configuration(arguments))
        .AddInMemoryCollection([new("ConnectionStrings:Postgres", ""), new("ConnectionStrings:RabbitMq", "")])
        .Build();
}
