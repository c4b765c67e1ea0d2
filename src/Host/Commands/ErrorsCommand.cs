using System.CommandLine;
using System.Text.Json;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Operations;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe errors</c>, whose subcommands list, retry and clear the work that has failed.</summary>
internal sealed class ErrorsCommand : Command
{
    public ErrorsCommand(Terminal terminal)
        : base("errors", "Work the units that failed through a bug, and the messages that could not be read.")
    {
        Add(new ListCommand(terminal));
        Add(new RetryCommand(terminal));
        Add(new ClearCommand(terminal));
    }

    private sealed class ListCommand : StoreCommand
    {
        private readonly FormatOption _format = new();

        public ListCommand(Terminal terminal)
            : base(terminal, "list", "Show them, and change nothing. CSV and JSON hold the messages' bodies too.") =>
                Add(_format);

        protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
        {
            await using var pipeline = OpenExisting(arguments);
            var errors = await pipeline.Get<FailedWork>().List();
            var table = new Section(
                Phrases.Count(errors.Count, "error"),
                [new("Where"), new("What"), new("Why")],
                errors.ConvertAll<string[]>(error => [error.Where, error.What, error.Reason]));
            var rows = errors.Select(error => new object?[] { error.Where, error.What, error.Reason, error.Body });
            _format.Print(
                arguments,
                Terminal.Output,
                (["where", "what", "reason", "body"], rows),
                () => TextReport.Write(Terminal.Output, errors is [] ? "No errors." : "Errors", errors is [] ? [] : [table]));
            return ExitStatus.Done;
        }
    }

    private sealed class RetryCommand(Terminal terminal)
        : StoreCommand(terminal, "retry", "Hand them all to the running service again.")
    {
        protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
        {
            await using var pipeline = OpenExisting(arguments);
            await pipeline.Start(cancellation);
            var (units, closes, messages) = await pipeline.Get<FailedWork>().Retry(pipeline.Actor);
            Terminal.Say($"Retrying {Phrases.Count(units, "live unit")}, {Phrases.Count(closes, "close")} "
                + $"and {Phrases.Count(messages, "message")}.");
            return ExitStatus.Done;
        }
    }

    private sealed class ClearCommand(Terminal terminal)
        : StoreCommand(terminal, "clear", "Print each message as a line of JSON, and remove it from its error queue.")
    {
        protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
        {
            await using var pipeline = OpenExisting(arguments);
            await pipeline.Get<FailedWork>().Clear(message =>
            {
                Terminal.Output.Write(JsonSerializer.Serialize(message, PublicJson.Options) + "\n");
                Terminal.Output.Flush();
            });
            return ExitStatus.Done;
        }
    }
}
