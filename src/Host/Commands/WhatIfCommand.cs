using System.CommandLine;
using RiskPipeline.Ingestion;
using RiskPipeline.Reporting.Analysis;
using RiskPipeline.Reporting.Formats;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe what-if</c>, which values proposed trades or collateral terms without storing them.</summary>
internal sealed class WhatIfCommand : StoreCommand
{
    private readonly Argument<string[]> _paths = CommonOptions.Paths();
    private readonly FormatOption _format = new();

    private readonly Option<string> _surface = new("--surface")
    {
        Description = "Prints this netting set's CVA + DVA over thresholds and independent amounts instead. Needs no PATH.",
        HelpName = "NETTING_SET",
    };

    private readonly Option<string> _rank = new("--rank")
    {
        Description = "Tries the proposed trades in each of these netting sets, with commas, and lists the cheapest first.",
        HelpName = "NETTING_SETS",
    };

    private readonly Option<string> _thresholds = GridAxisOption("--thresholds");
    private readonly DialectOptions _dialect;
    private readonly Option<string> _amounts = GridAxisOption("--independent-amounts");

    public WhatIfCommand(Terminal terminal)
        : base(terminal, "what-if", "Value proposed trades or collateral terms against the live market. Stores nothing.")
    {
        _paths.Arity = ArgumentArity.ZeroOrMore;
        Add(_paths);
        _dialect = new(this);
        Array.ForEach<Option>([_rank, _surface, _thresholds, _amounts, _format], Add);
        Validators.Add(result =>
        {
            var isCompare = result.GetResult(_surface) is null;
            result.AddErrorIf(
                isCompare && result.GetResult(_paths)?.Tokens is null or [], "Name the files of a proposal, or use --surface.");
            result.AddErrorIf(
                isCompare && (result.GetResult(_thresholds) ?? result.GetResult(_amounts)) is not null,
                $"{_thresholds.Name} and {_amounts.Name} need --surface.");
            result.AddErrorIf(!isCompare && result.GetResult(_rank) is not null, $"Use {_rank.Name} or --surface, not both.");
        });
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        var whatIf = pipeline.Get<WhatIf>();
        var output = Terminal.Output;
        var files = InputFile.Find(arguments.GetValue(_paths) ?? [], _dialect.Read(arguments));
        var proposed = pipeline.Get<ProposalReader>().Read(files, Terminal.Warn);
        if (arguments.GetValue(_surface) is { } id)
        {
            var rows = whatIf.Surface(id, WhatIf.Grid(arguments.GetValue(_thresholds), arguments.GetValue(_amounts)), proposed);
            _format.Print(
                arguments, output, (SurfaceRow.Columns, rows.Select(row => row.Cells())), () => WhatIfReport.Write(output, rows));
        }
        else
        {
            var rows = arguments.GetValue(_rank) is { } sets ? whatIf.Rank(proposed, sets) : whatIf.Compare(proposed);
            _format.Print(
                arguments, output, (ChangeRow.Columns, rows.Select(row => row.Cells())), () => WhatIfReport.Write(output, rows));
        }

        return ExitStatus.Done;
    }

    private static Option<string> GridAxisOption(string name) =>
        new(name) { Description = "Of the surface, with commas. Default: to suit the exposure.", HelpName = "AMOUNTS" };
}
