using System.CommandLine;
using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;
using RiskPipeline.Valuation.PortfolioLoss;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe portfolio-loss</c>, which computes the loss distribution of a table of exposures.</summary>
internal sealed class PortfolioLossCommand : StoreCommand
{
    private readonly Argument<string> _file =
        new("FILE") { Description = "A table of name, exposure, pd_pct or calibrated_name, recovery_pct and correlation_pct." };

    private readonly Option<DateOnly?> _date =
        CommonOptions.DateOption("--date", "Of calibrated names' curves. Default: the newest.");
    private readonly Option<string?> _distribution = new("--distribution") { Description = "A CSV to write.", HelpName = "FILE" };
    private readonly Option<string?> _chart = new("--chart") { Description = "An SVG to write.", HelpName = "FILE" };
    private readonly FormatOption _format = new();
    private readonly LossOptions _request;
    private readonly DialectOptions _dialect;

    public PortfolioLossCommand(Terminal terminal)
        : base(terminal, "portfolio-loss", "The default loss of a table of exposures. Needs a store only for calibrated names.")
    {
        Add(_file);
        _request = new(this);
        _dialect = new(this);
        Add(_date);
        Add(_distribution);
        Add(_chart);
        Add(_format);
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        var file = InputFile.Open(arguments.GetRequiredValue(_file), _dialect.Read(arguments));
        var request = _request.Read(arguments);

        // The store is opened only if a row names a calibrated curve.
        var pipeline = new Lazy<Pipeline>(() => OpenExisting(arguments));
        try
        {
            var table = new ExposureTable(request, new(() => Market(pipeline.Value, arguments.GetValue(_date))));
            var layout = new Layout("exposures", ExposureTable.Required, ExposureTable.Optional);
            var obligors = StandaloneTable.Read(file, layout, table.Read, Terminal.Warn);
            table.Warnings.ToList().ForEach(Terminal.Warn);
            Print(await Task.Run(() => LossReport.Of(obligors, request)).WaitAsync(cancellation), file.Name, arguments);
            return ExitStatus.Done;
        }
        finally
        {
            if (pipeline.IsValueCreated)
            {
                await pipeline.Value.DisposeAsync();
            }
        }
    }

    private static Evaluator Market(Pipeline pipeline, DateOnly? date)
    {
        var live = pipeline.Get<Database>().Read(Head.Read).LiveAsOf ?? throw new RefusedException("the store holds no quotes");
        return pipeline.Get<Evaluators>().Fresh(date is { } closed ? new(closed, live.Sequence, IsClose: true) : live);
    }

    private static void WriteIfRequested(string? path, Action<TextWriter> write)
    {
        if (path is null)
        {
            return;
        }

        OutputFile.Write(path, file =>
        {
            using var text = new StreamWriter(file);
            write(text);
        });
    }

    private void Print(LossReport report, string source, ParseResult arguments)
    {
        WriteIfRequested(arguments.GetValue(_chart), file => file.Write(new LossChart(report).Draw(Path.GetFileName(source))));
        WriteIfRequested(arguments.GetValue(_distribution), file => ResultTable.WriteCsv(
            file,
            LossReport.DistributionColumns,
            report.Distribution().Select(point => new object?[] { point.Loss, point.Probability, point.Exceedance })));
        var output = Terminal.Output;
        _format.Print(arguments, output, (LossReport.Columns, report.Rows), () => LossText.Write(output, report));
    }
}
