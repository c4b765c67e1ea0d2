using Microsoft.Extensions.Configuration;
using RiskPipeline.Host;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Tests.Support;

public sealed record CommandResult(int Status, string Output, string Error);

/// <summary>A user with a folder and a store of their own, who runs commands in this process.</summary>
/// <param name="settings">Configuration, such as connection strings. The machine's own is never read.</param>
public sealed class Desk(IReadOnlyDictionary<string, string?>? settings = null) : IDisposable
{
    private int _files;

    public string Folder { get; } = Directory.CreateTempSubdirectory("riskpipe-test-").FullName;

    public string Data => Path.Combine(Folder, "data");

    public IReadOnlyDictionary<string, string?> Settings { get; } = settings ?? new Dictionary<string, string?>();

    /// <summary>Writes a table to a new file.</summary>
    public string File(string content, string? name = null)
    {
        var path = Path.Combine(Folder, name ?? $"table-{++_files}.csv");
        System.IO.File.WriteAllText(path, content + "\n");
        return path;
    }

    public async Task<CommandResult> Try(params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var terminal = new Terminal(output, error) { Configure = configuration => configuration.AddInMemoryCollection(Settings) };
        var status = await CommandLine.Run(
            arguments is ["upfront" or "reproduce", ..] ? arguments : [.. arguments, "--data", Data], terminal);
        return new(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must succeed.</summary>
    public async Task<CommandResult> Run(params string[] arguments) =>
        await Try(arguments) is var result && result.Status == 0
            ? result
            : throw new InvalidOperationException(result.ToString());

    public Task<CommandResult> Import(params string[] tables) => Run(["import", .. tables.Select(table => File(table))]);

    public async Task<Report> Report(params string[] options) =>
        Support.Report.Parse((await Run(["report", "--format", "json", .. options])).Output);

    /// <summary>Closes a date and reads its snapshot.</summary>
    public async Task<Report> Close(string date, params string[] options)
    {
        await Run("close", "--date", date);
        return await Report(["--date", date, .. options]);
    }

    /// <summary>The store itself, for a test that must look into it or tamper with it.</summary>
    public Database OpenStore() => Settings.GetValueOrDefault("ConnectionStrings:Postgres") is { } postgres
        ? new PostgresDatabase(postgres)
        : new SqliteDatabase(Data);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
