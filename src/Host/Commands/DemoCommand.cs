using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Feeds;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Hosting;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe demo</c>, which runs the built-in sample book.</summary>
internal sealed class DemoCommand : StoreCommand
{
    private readonly Option<bool> _live =
        new("--live") { Description = "Then serve the dashboard while a simulated feed ticks." };
    private readonly Option<string?> _urls = ServeCommand.UrlsOption();

    public DemoCommand(Terminal terminal)
        : base(terminal, "demo", "Close the built-in sample book, print its report and write it as a page.", "riskpipe-demo")
    {
        Add(_live);
        Add(_urls);
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        var book = await CloseAndReport(arguments, cancellation);
        if (!arguments.GetValue(_live))
        {
            return ExitStatus.Done;
        }

        var configuration = Configuration(arguments).With(("Urls", arguments.GetValue(_urls)), ("Close:Cron", CloseOptions.Off));
        return await ServeCommand.Serve(
            configuration, DataFolder(arguments), Roles.All, Terminal, cancellation,
            services => services.AddSingleton(book).AddBackgroundLoop<SimulatedFeed>());
    }

    // Sample trades must never land in a desk's own database, nor a desk's files in the demo.
    protected override IConfiguration Configuration(ParseResult arguments) =>
        base.Configuration(arguments)
            .With(("ConnectionStrings:Postgres", ""), ("ConnectionStrings:RabbitMq", ""))
            .With(("Drop:Folder", ""), ("Reports:Folder", ""));

    private async Task<IReadOnlyList<Submission>> CloseAndReport(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = Open(arguments, services => services.AddCloseConsumers());

        // The import is silent, because the report is all that the demo prints.
        var book = await ImportCommand.Import(pipeline, SampleBook.Files(), new(TextWriter.Null, TextWriter.Null), cancellation);
        var dates = Submission.QuotedWeekdays(book, pipeline.Get<TimeProvider>()).FindAll(date => date >= SampleBook.FirstClose);
        await CloseCommand.CloseAll(pipeline, dates, Terminal, cancellation);

        var snapshots = pipeline.Get<SnapshotReader>();
        var days = snapshots.Find(new(dates[0], dates[^1]))
            .Select(close => snapshots.Read(close, ResultFilter.Official)).ToList();
        var page = Path.Combine(DataFolder(arguments), "report.html");
        pipeline.Get<ReportWriter>().Write(Terminal.Output, ReportFormat.Table, [days[^1]]);
        pipeline.Get<ReportWriter>().WriteFile(page, ReportFormat.Html, days);
        await Terminal.Output.FlushAsync(cancellation);
        Terminal.Say("");
        Terminal.Say($"Wrote {page}. The book is a sample: its names, trades and quotes are made up.");
        return book;
    }
}
