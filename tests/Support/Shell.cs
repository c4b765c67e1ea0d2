using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace RiskPipeline.Tests.Support;

/// <summary>Starts other programs, and finds free ports for them.</summary>
public static class Shell
{
    private const int PortsPerServer = 3;

    private static int _nextPort = Random.Shared.Next(20_000, 30_000);

    /// <summary>Runs a program that must succeed.</summary>
    public static async Task<string> Run(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)}: {await error}");
        }

        return (await output).Trim();
    }

    /// <summary>
    /// The first of three free ports. They lie below those that the system hands to clients, so that a server that is killed
    /// gets its port back.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Add(ref _nextPort, PortsPerServer);
            if (Enumerable.Range(port, PortsPerServer).All(IsFree))
            {
                return port;
            }
        }
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>The program as a process of its own, with the desk's store and settings and none of the machine's.</summary>
    /// <param name="cores">The processor cores that it may use, which can be set only on Linux. The default is all.</param>
    /// <param name="wrapper">A command that starts the program, which follows as its arguments.</param>
    public static ProcessStartInfo Riskpipe(Desk desk, string[] arguments, Range? cores = null, string[]? wrapper = null)
    {
        string[] command =
        [
            .. wrapper ?? [],
            .. cores?.GetOffsetAndLength(Environment.ProcessorCount) is var (first, count)
                ? ["taskset", "-c", $"{first}-{first + count - 1}"]
                : Array.Empty<string>(),
            "dotnet", Path.Combine(AppContext.BaseDirectory, "riskpipe.dll"), .. arguments, "--data", desk.Data,
        ];
        var start =
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true, WorkingDirectory = desk.Folder };
        var machineSettings = start.Environment.Keys
            .Where(key => key.Contains("__") || key.StartsWith("OTEL_", StringComparison.Ordinal)).ToList();
        foreach (var key in machineSettings)
        {
            start.Environment.Remove(key);
        }

        foreach (var (key, value) in desk.Settings)
        {
            start.Environment[key.Replace(":", "__")] = value;
        }

        return start;
    }
}
