using System.Collections.Concurrent;
using System.Diagnostics;

namespace RiskPipeline.Tests.Support;

/// <summary>The service as a process of its own, which can be killed and started again on the same address.</summary>
public sealed class ServiceProcess : Api, IDisposable
{
    private readonly ProcessStartInfo _start;
    private readonly ConcurrentQueue<string?> _log = new();
    private Process _process;

    public ServiceProcess(Desk desk, string roles = "ingestion,calibration,valuation,reporting")
        : base($"http://127.0.0.1:{Shell.FreePort()}")
    {
        var program = Path.Combine(AppContext.BaseDirectory, "riskpipe.dll");
        _start = new("dotnet", [program, "serve", "--roles", roles, "--urls", Url, "--data", desk.Data])
        {
            RedirectStandardError = true,
            WorkingDirectory = desk.Folder,
        };
        _start.Environment.Keys.Where(key => key.Contains("__") || key.StartsWith("OTEL_", StringComparison.Ordinal)).ToList()
            .ForEach(key => _start.Environment.Remove(key));
        foreach (var (key, value) in desk.Settings)
        {
            _start.Environment[key.Replace(":", "__")] = value;
        }

        _process = Launch();
    }

    public string Log => string.Join('\n', _log);

    public Process Process => _process;

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Start()
    {
        _process.Dispose();
        _process = Launch();
    }

    /// <summary>Sends SIGTERM.</summary>
    /// <returns>The exit status.</returns>
    public async Task<int> Terminate()
    {
        await Shell.Run("sh", "-c", $"kill -TERM {_process.Id}");
        await _process.WaitForExitAsync();
        return _process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        Http.Dispose();
    }

    private Process Launch()
    {
        var process = Process.Start(_start)!;
        process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data);
        process.BeginErrorReadLine();
        return process;
    }
}
