using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe serve</c>, which runs the service until it is stopped.</summary>
internal sealed class ServeCommand : StoreCommand
{
    private readonly Option<string?> _urls = UrlsOption();
    private readonly Option<string?> _drop = new("--drop") { Description = "A folder to take files from.", HelpName = "DIR" };
    private readonly Option<Roles> _roles = new("--roles")
    {
        Description = "Any of ingestion, calibration, valuation and reporting, with commas between.",
        HelpName = "ROLES",
        DefaultValueFactory = _ => Roles.All,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            var isKnown = Enum.TryParse<Roles>(text, ignoreCase: true, out var roles) && !text.Any(char.IsDigit);
            result.AddErrorIf(!isKnown, $"--roles is '{text}'; expected some of ingestion,calibration,valuation,reporting.");
            return roles;
        },
    };

    public ServeCommand(Terminal terminal)
        : base(terminal, "serve", "Take quotes, keep the live results current and close on schedule, until stopped.")
    {
        Add(_roles);
        Add(_urls);
        Add(_drop);
    }

    public static Option<string?> UrlsOption() =>
        new("--urls") { Description = $"Where to listen. Default: {Service.DefaultUrl}.", HelpName = "URL" };

    /// <summary>Runs until the command is cancelled or a unit hangs, and then finishes what is under way.</summary>
    public static async Task<ExitStatus> Serve(
        IConfiguration configuration, string folder, Roles roles, Terminal terminal, CancellationToken cancellation,
        Action<IServiceCollection>? extend = null)
    {
        await using var service = new Service(configuration, folder, roles, extend);
        terminal.Say($"Listening on {string.Join(" and ", await service.Start(cancellation))}");
        terminal.Say(service.Description);
        var hung = service.Services.GetRequiredService<UnitRunner>().Hung;
        await Task.WhenAny(hung, Task.Delay(Timeout.Infinite, cancellation));
        if (!hung.IsCompleted)
        {
            return ExitStatus.Done;
        }

        terminal.SayErrors([$"{await hung}, and is stored as failed. This process ends to free its core; start it again"]);
        return ExitStatus.Hung;
    }

    protected override Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        var configuration = Configuration(arguments)
            .With(("Urls", arguments.GetValue(_urls)), ("Drop:Folder", arguments.GetValue(_drop)));
        return Serve(configuration, DataFolder(arguments), arguments.GetValue(_roles), Terminal, cancellation);
    }
}
