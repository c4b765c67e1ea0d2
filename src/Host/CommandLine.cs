using System.CommandLine;
using RiskPipeline.Host.Commands;
using RiskPipeline.Host.Commands.Controls;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared;

namespace RiskPipeline.Host;

/// <summary>The exit codes of the program.</summary>
public enum ExitStatus
{
    Done = 0,

    /// <summary>Input was refused, or a snapshot does not verify.</summary>
    Refused = 1,
    WrongUsage = 2,

    /// <summary>The database or the broker cannot be reached.</summary>
    Unavailable = 3,

    /// <summary>A service has ended because a unit hung in it. It should be started again.</summary>
    Hung = 4,
    Interrupted = 130,
}

/// <summary>The <c>riskpipe</c> command.</summary>
public static class CommandLine
{
    public static RootCommand Root(Terminal terminal)
    {
        Command[] commands =
        [
            new DemoCommand(terminal), new InitCommand(terminal), new CheckCommand(terminal), new RunCommand(terminal),
            new ImportCommand(terminal), new CloseCommand(terminal), new CancelCommand(terminal), new ReportCommand(terminal),
            new VerifyCommand(terminal), .. Question.All.Select(question => new QuestionCommand(terminal, question)),
            new VerifyPricesCommand(terminal), new SignOffCommand(terminal), new ReopenCommand(terminal),
            new VoidCommand(terminal), RequestCommand.Approve(terminal), RequestCommand.Reject(terminal),
            new WatchlistCommand(terminal), new WhatIfCommand(terminal),
            new ServeCommand(terminal), new ReplayCommand(terminal), new ErrorsCommand(terminal), new BackupCommand(terminal),
            new ArchiveCommand(terminal),
            new UpfrontCommand(terminal), new PortfolioLossCommand(terminal), new ReproduceCommand(terminal),
        ];
        var root = new RootCommand("Values credit derivatives and counterparty risk from quotes, and seals daily snapshots.");
        Array.ForEach(commands, root.Add);
        ExampleHelp.AddTo(root);
        return root;
    }

    public static async Task<int> Run(string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = Root(terminal);
        var parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            foreach (var error in parsed.Errors)
            {
                terminal.Say($"error: {error.Message}");
            }

            var command = parsed.CommandResult.Command;
            terminal.Say(command == root ? "See 'riskpipe --help'." : $"See 'riskpipe {command.Name} --help'.");
            return (int)ExitStatus.WrongUsage;
        }

        try
        {
            var settings = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
            };
            return await parsed.InvokeAsync(settings, cancellation);
        }
        catch (RefusedException refusal)
        {
            terminal.SayErrors(refusal.Problems);
            return (int)ExitStatus.Refused;
        }
        catch (UnavailableException outage)
        {
            terminal.SayErrors([outage.Message]);
            return (int)ExitStatus.Unavailable;
        }
        catch (OutOfMemoryException)
        {
            var limit = Phrases.Count(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20, "mebibyte");
            terminal.SayErrors([$"the limit of {limit} of memory is exceeded; split the input, or give the process more"]);
            return (int)ExitStatus.Refused;
        }
        catch (OperationCanceledException)
        {
            terminal.Say("Interrupted. What was stored is kept; run the command again to go on.");
            return (int)ExitStatus.Interrupted;
        }
    }
}
