using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace RiskPipeline.Tests.Support;

public static class Shell
{
    private static int _nextPort = Random.Shared.Next(20_000, 30_000);

    /// <summary>Runs a program that must succeed.</summary>
    public static async Task<string> Run(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? (await output).Trim()
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)}: {await error}");
    }

    /// <summary>
    /// The first of three free ports. They lie below those that the system hands to clients, so that a server that is killed
    /// gets its port back.
    /// </summary>
    public static int FreePort() => Enumerable.InfiniteSequence(0, 0).Select(_ => Interlocked.Add(ref _nextPort, 3))
        .First(port => Enumerable.Range(port, 3).All(IsFree));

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
}
