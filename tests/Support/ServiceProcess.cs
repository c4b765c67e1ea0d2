using System.Collections.Concurrent;
using System.Diagnostics;

namespace RiskPipeline.Tests.Support;

/// <summary>The service as a process of its own, which can be killed and started again on the same address.</summary>
public sealed class ServiceProcess : Api, IDisposable
{
    private readonly ProcessStartInfo _start;
    private readonly ConcurrentQueue<string?> _log = new();
    private Process _process;

    /// <summary>Starts the service.</summary>
    /// <param name="cores">The processor cores that it may use. The default is all.</param>
    /// <param name="wrapper">A command that starts the service, which follows as its arguments.</param>
    public ServiceProcess(
        Desk desk, string roles = "ingestion,calibration,valuation,reporting", Range? cores = null, string[]? wrapper = null)
        : base($"http://127.0.0.1:{Shell.FreePort()}")
    {
        _start = Shell.Riskpipe(desk, ["serve", "--roles", roles, "--urls", Url], cores, wrapper);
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

    /// <summary>Sends a signal, such as STOP to freeze the process and CONT to let it go on.</summary>
    public Task Signal(string name) => Shell.Run("sh", "-c", $"kill -{name} {_process.Id}");

    /// <summary>Sends SIGTERM.</summary>
    /// <returns>The exit status.</returns>
    public async Task<int> Terminate()
    {
        await Signal("TERM");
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
