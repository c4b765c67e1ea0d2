using System.CommandLine;
using RiskPipeline.Ingestion.Controls;
using RiskPipeline.Reporting.PriceVerification;

namespace RiskPipeline.Host.Commands.Controls;

/// <summary><c>riskpipe verify-prices</c>, which values a snapshot on an independent source.</summary>
internal sealed class VerifyPricesCommand : StoreCommand
{
    private readonly FileArguments _files;
    private readonly Option<DateOnly?> _date = CommonOptions.DateOption("--date", "The snapshot's date. Default: the last.");
    private readonly Option<int?> _version = new("--version") { Description = "Default: the newest.", HelpName = "N" };
    private readonly FormatOption _format = new();

    private readonly Option<string?> _source =
        new("--source") { Description = "Takes the stored quotes of this source, instead of files.", HelpName = "NAME" };

    public VerifyPricesCommand(Terminal terminal)
        : base(terminal, "verify-prices", "Value a snapshot on independent quotes, and record the differences in money.")
    {
        _files = new(this);
        Arguments[0].Arity = ArgumentArity.ZeroOrMore;
        Arguments[0].Description = "Files of independent quotes. They do not enter the market.";
        Add(_source);
        Add(_date);
        Add(_version);
        AddAuthor();
        Add(_format);
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        var quotes = arguments.GetResult(Arguments[0]) is { Tokens.Count: > 0 }
            ? pipeline.Get<IndependentQuoteReader>().Read(_files.Find(arguments), Terminal.Warn)
            : null;
        var request = new VerificationRequest(
            arguments.GetValue(_date), arguments.GetValue(_version), quotes, arguments.GetValue(_source));
        var threads = new ParallelOptions
        {
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        pipeline.Get<PriceVerifier>().Verify(request, pipeline.Actor, threads)
            .Write(Terminal.Output, arguments.GetRequiredValue(_format));
        return ExitStatus.Done;
    }
}
