using System.CommandLine;
using System.Diagnostics;
using RiskPipeline.Ingestion.Feeds;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Host.Commands;

/// <summary>The <c>replay</c> command, which sends files to a running service as a live feed would.</summary>
internal sealed class ReplayCommand : StoreCommand
{
    private const int MaximumWarnings = 10;

    private static readonly TimeSpan RetryTimeout = TimeSpan.FromSeconds(20);

    private readonly FileArguments _files;
    private readonly Option<DateOnly?> _from =
        CommonOptions.DateOption("--from", "The first date to play. Earlier quotes are sent at once.");
    private readonly Option<DateOnly?> _to = CommonOptions.DateOption("--to", "The last date to play.");
    private readonly Option<string> _url = new("--url")
    {
        Description = "The service. Its key is read from Api__Key.",
        HelpName = "URL",
        DefaultValueFactory = _ => Service.DefaultUrl,
    };

    private readonly Option<double> _speed = new("--speed")
    {
        Description = "Seconds of the market in one second; 86400 is a day. With 0 nothing waits.",
        HelpName = "N",
        DefaultValueFactory = _ => TimeSpan.SecondsPerDay,
    };

    public ReplayCommand(Terminal terminal)
        : base(terminal, "replay", "Send a book to a running service, and then its quotes in the order of their times.")
    {
        _speed.Validators.Add(result => result.AddErrorIf(
            result.Tokens is [var given] && !(CellText.Number(given.Value) >= 0), "--speed must be a number, 0 or more."));
        _url.Validators.Add(result => result.AddErrorIf(
            !Uri.TryCreate(result.GetValueOrDefault<string>(), UriKind.Absolute, out var url)
                || url.Scheme is not ("http" or "https"),
            $"--url must look like {Service.DefaultUrl}."));
        _files = new(this);
        Add(_speed);
        Add(_url);
        Add(_from);
        Add(_to);
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = Open(arguments);
        var requests = pipeline.Get<Replay>()
            .Plan(_files.Find(arguments), arguments.GetValue(_from), arguments.GetValue(_to));
        using var service = new ServiceClient(
            new(arguments.GetRequiredValue(_url)), Configuration(arguments)["Api:Key"], RetryTimeout);
        var speed = arguments.GetValue(_speed);
        var stopwatch = Stopwatch.StartNew();
        var sendTime = TimeSpan.Zero;
        var acknowledgements = new List<Acknowledgement>();
        await Terminal.WithProgress("Playing", requests.Count, async done =>
        {
            foreach (var request in requests)
            {
                sendTime += speed == 0 ? TimeSpan.Zero : request.Delay / speed;
                await Task.Delay(new[] { sendTime - stopwatch.Elapsed, TimeSpan.Zero }.Max(), cancellation);
                acknowledgements.Add(await service.Post(request.Route, request.Rows, cancellation));
                done(request.Date?.ToIso() ?? "the book");
            }
        });
        var rows = requests.Sum(request => request.Rows.Count);
        Terminal.Say($"Sent {Phrases.Count(rows, "row")} in {Phrases.Count(requests.Count, "request")}.");
        PrintWarnings(acknowledgements);
        return ExitStatus.Done;
    }

    private void PrintWarnings(List<Acknowledgement> acknowledgements)
    {
        var rejected = acknowledgements.SelectMany(answer => answer.Rejected);
        var flagged = acknowledgements.SelectMany(answer => answer.Flagged);
        Terminal.WarnOfQuotes(Phrases.Rejected, rejected.Select(quote => (quote.Reason, "")));
        Terminal.WarnOfQuotes(Phrases.Flagged, flagged.Select(quote => (quote.Reason, "")));
        var warnings = acknowledgements.SelectMany(answer => answer.Warnings).Distinct().ToList();
        foreach (var warning in warnings.Take(MaximumWarnings))
        {
            Terminal.Warn(warning);
        }

        if (warnings.Count > MaximumWarnings)
        {
            Terminal.Say($"{Phrases.Count(warnings.Count - MaximumWarnings, "more warning")}; 'riskpipe check' lists them.");
        }
    }
}
