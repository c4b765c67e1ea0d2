using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Host;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Tests.Support;

/// <summary>The exit status and the output of a command.</summary>
public sealed record CommandResult(int Status, string Output, string Error);

/// <summary>A user with a folder and a store of their own, who runs commands in this process.</summary>
/// <remarks>The machine's own configuration is never read.</remarks>
public sealed class Desk : IDisposable
{
    private int _files;

    public string Folder { get; } = Directory.CreateTempSubdirectory("riskpipe-test-").FullName;

    public string Data => Path.Combine(Folder, "data");

    /// <summary>
    /// The configuration. By default the sweep hardly ever runs, so that a test notices work which no message carries, and no
    /// thread gives way to the other tests.
    /// </summary>
    public Dictionary<string, string?> Settings { get; } = new()
    {
        ["Worker:SweepInterval"] = "01:00:00",
        ["Worker:UsePriorities"] = "false",
        ["Close:Cron"] = "off",
        ["Urls"] = "http://127.0.0.1:0",
        ["Logging:LogLevel:RiskPipeline"] = "Critical",
    };

    /// <summary>Gives the workers the configuration that users have, as a benchmark must.</summary>
    public void UseDefaultWorkers()
    {
        Settings.Remove("Worker:SweepInterval");
        Settings.Remove("Worker:UsePriorities");
    }

    /// <summary>Writes a table to a new file.</summary>
    public string File(string content, string? name = null)
    {
        var path = Path.Combine(Folder, name ?? $"table-{++_files}.csv");
        System.IO.File.WriteAllText(path, content + "\n");
        return path;
    }

    /// <summary>Runs a command that may fail.</summary>
    public async Task<CommandResult> Try(params string[] arguments)
    {
        var output = new StringWriter();
        var error = new StringWriter();
        var terminal = new Terminal(output, error) { Configure = configuration => configuration.AddInMemoryCollection(Settings) };
        var status = await CommandLine.Run(
            arguments is ["upfront" or "reproduce" or "check" or "init", ..] ? arguments : [.. arguments, "--data", Data],
            terminal);
        return new(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must succeed.</summary>
    public async Task<CommandResult> Run(params string[] arguments)
    {
        var result = await Try(arguments);
        if (result.Status != 0)
        {
            throw new InvalidOperationException(result.ToString());
        }

        return result;
    }

    public Task<CommandResult> Import(params string[] tables) => Run(["import", .. tables.Select(table => File(table))]);

    public async Task<Report> Report(params string[] options) =>
        Support.Report.Parse((await Run(["report", "--format", "json", .. options])).Output);

    /// <summary>The rows that a command such as <c>explain</c> answers with.</summary>
    public async Task<List<Line>> Ask(params string[] arguments) =>
        Line.Parse((await Run([.. arguments, "--format", "json"])).Output);

    /// <summary>Closes a date and reads its snapshot.</summary>
    public async Task<Report> Close(string date, params string[] options)
    {
        await Run("close", "--date", date);
        return await Report(["--date", date, .. options]);
    }

    /// <summary>Starts the service in this process, on the desk's store.</summary>
    public async Task<RunningService> Serve(Action<IServiceCollection>? extend = null, Roles roles = Roles.All)
    {
        var service = new Service(new ConfigurationBuilder().AddInMemoryCollection(Settings).Build(), Data, roles, extend);
        var running = new RunningService(service, (await service.Start(CancellationToken.None))[0]);
        await running.Ready();
        return running;
    }

    /// <summary>The store itself, for a test that must look into it or tamper with it.</summary>
    public Database OpenStore() => Settings.GetValueOrDefault("ConnectionStrings:Postgres") is { } postgres
        ? new PostgresDatabase(postgres)
        : new SqliteDatabase(Data);

    /// <summary>Runs a query for a single integer.</summary>
    public long Number(FormattableString sql)
    {
        using var store = OpenStore();
        return store.Read(session => session.Number(sql));
    }

    public int Execute(FormattableString sql)
    {
        using var store = OpenStore();
        return store.Write(SequenceLock.Exclusive, session => session.Execute(sql));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
