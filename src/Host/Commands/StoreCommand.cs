using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands;

/// <summary>A command that works on a store.</summary>
internal abstract class StoreCommand : Command
{
    private readonly Option<string> _data = new("--data") { Description = "The folder of the embedded store.", HelpName = "DIR" };

    private readonly Option<string[]> _settings = new("--set")
    {
        Description = "Overrides the configuration, as in ConnectionStrings:Postgres=Host=localhost.",
        HelpName = "KEY=VALUE",
    };

    private readonly Option<string> _by = CommonOptions.TextOption(Actor.NameColumn, "NAME", "Who does this, for the audit log.");

    protected StoreCommand(Terminal terminal, string name, string description, string defaultFolder = "riskpipe-data")
        : base(name, description)
    {
        Terminal = terminal;
        _data.DefaultValueFactory = _ => defaultFolder;
        _data.Validators.Add(
            result => result.AddErrorIf(result.Tokens.Any(token => token.Value == ""), "--data needs a folder."));
        _settings.Validators.Add(
            result => result.AddErrorIf(result.Tokens.Any(token => !token.Value.Contains('=')), "--set needs KEY=VALUE."));
        Add(_data);
        Add(_settings);
        SetAction(async (arguments, cancellation) => (int)await Run(arguments, cancellation));
    }

    protected Terminal Terminal { get; }

    protected abstract Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation);

    /// <summary>Adds the option <c>--by</c>. Where it is left out, the log names the operating system's user.</summary>
    protected void AddAuthor(bool isRequired = false)
    {
        _by.Required = isRequired;
        Add(_by);
    }

    protected string DataFolder(ParseResult arguments) => arguments.GetRequiredValue(_data);

    protected virtual IConfiguration Configuration(ParseResult arguments)
    {
        try
        {
            return Terminal.Configure(new ConfigurationBuilder()).AddCommandLine(arguments.GetValue(_settings) ?? []).Build();
        }
        catch (InvalidDataException error)
        {
            throw new RefusedException($"{error.Message} {error.GetBaseException().Message}");
        }
    }

    protected Pipeline Open(ParseResult arguments, Action<IServiceCollection>? consumers = null) =>
        new(Configuration(arguments), DataFolder(arguments), consumers)
        {
            Actor = Actor.OfCommand(arguments.GetValue(_by)?.Trim()),
        };

    /// <summary>Opens the store like <see cref="Open"/>, but a mistyped folder is an error rather than an empty store.</summary>
    protected Pipeline OpenExisting(ParseResult arguments, Action<IServiceCollection>? consumers = null)
    {
        var usesPostgres = !string.IsNullOrEmpty(Configuration(arguments).GetConnectionString("Postgres"));
        var folder = DataFolder(arguments);
        if (!usesPostgres && !File.Exists(SqliteDatabase.PathIn(folder)))
        {
            throw new RefusedException($"there is no store in {folder}; use import or run first, or point --data at one");
        }

        var pipeline = Open(arguments, consumers);
        pipeline.Get<Database>().MayCreate = false;
        return pipeline;
    }
}
