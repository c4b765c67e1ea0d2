using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace RiskPipeline.Host.Commands;

/// <summary>Prints the standard help of a command, followed by an example of it.</summary>
internal sealed class ExampleHelp(HelpAction standardHelp) : SynchronousCommandLineAction
{
    private static readonly Dictionary<string, string> Examples = new()
    {
        ["demo"] = "demo --live",
        ["init"] = "init mybook",
        ["check"] = "check mybook",
        ["run"] = "run mybook --from 2025-06-02 --format html --out june.html",
        ["import"] = "import spreads.csv --dates day-first",
        ["close"] = "close --date 2025-06-30",
        ["cancel"] = "cancel --date 2025-06-30 --reason \"Started on the wrong book\"",
        ["report"] = "report --date 2025-06-30 --format csv --out results.csv",
        ["verify"] = "verify --from 2025-06-02 --to 2025-06-30",
        ["risk"] = "risk --scope name --format csv",
        ["explain"] = "explain --from 2025-06-27 --to 2025-06-30",
        ["stress"] = "stress scenarios.csv --date 2025-06-30",
        ["var"] = "var --date 2025-06-30 --backtest snapshots",
        ["limits"] = "limits --live",
        ["capital"] = "capital --date 2025-06-30",
        ["diff"] = "diff --to 2025-06-30 --from-version 1 --to-version 2",
        ["lineage"] = "lineage --id NS-DEALER --measure cva",
        ["sign-offs"] = "sign-offs --from 2025-06-01",
        ["corrections"] = "corrections --date 2025-06-30",
        ["overrides"] = "overrides --date 2025-06-30",
        ["approvals"] = "approvals --all",
        ["price-differences"] = "price-differences --date 2025-06-30 --format csv",
        ["margin-calls"] = "margin-calls --date 2025-06-30",
        ["audit"] = "audit --date 2025-06-30 --format csv",
        ["verify-prices"] = "verify-prices consensus.csv --date 2025-06-30 --by ana",
        ["sign-off"] = "sign-off --date 2025-06-30 --by ana --comment \"*=ZETA did not trade today\"",
        ["reopen"] = "reopen --date 2025-06-30 --by ana --reason \"The vendor has corrected ACME\"",
        ["void"] = "void --date 2025-06-30 --version 1 --by ana --reason \"Closed before the quotes came\"",
        ["approve"] = "approve 12 --by ana",
        ["reject"] = "reject 12 --by ana --reason \"No evidence\"",
        ["watchlist"] = "watchlist --date 2025-06-30 --all",
        ["what-if"] = "what-if proposed-trades.csv",
        ["serve"] = "serve --drop incoming --urls http://127.0.0.1:8080",
        ["replay"] = "replay mybook --url http://127.0.0.1:5080 --speed 0",
        ["errors"] = "errors list",
        ["list"] = "errors list --format json",
        ["retry"] = "errors retry",
        ["clear"] = "errors clear",
        ["backup"] = "backup copy-of-june",
        ["archive"] = "archive --before 2025-01-01 --out archives/2024",
        ["upfront"] = "upfront contracts.csv --rates rates.csv",
        ["portfolio-loss"] = "portfolio-loss loans.csv",
        ["reproduce"] = "reproduce kolman",
    };

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new ExampleHelp((HelpAction)help.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var status = standardHelp.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var example = Examples[command is RootCommand ? "demo" : command.Name];
        parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  riskpipe {example}");
        return status;
    }
}
