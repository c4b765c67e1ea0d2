using System.Diagnostics;
using static System.FormattableString;

namespace RiskPipeline.Load;

/// <summary>Closes a bank's book, or a part of it, by a command, while a service takes quotes into the same store.</summary>
internal static class BankClose
{
    private static readonly TimeSpan QuoteInterval = TimeSpan.FromMilliseconds(200);

    /// <param name="part">The part of a book of 5,000 names, 100,000 trades and 2,500 netting sets, such as 0.1.</param>
    public static async Task Measure(Servers servers, double part, string settings)
    {
        var book = new DeskBook(namesInASet: 8, scale: 10 * part, nettingSets: 250);
        using var desk = await servers.NewDesk();
        desk.UseDefaultWorkers();
        await desk.Import([.. book.Tables(), book.OpeningQuotes(), settings]);
        using var feed = new ServiceProcess(desk, "ingestion");
        await feed.Ready();

        // The first quotes load the book, and compile the code that checks them.
        var waits = new List<double>();
        while (waits.Count < 20)
        {
            waits.Add(await TimeAQuote(feed, waits.Count));
        }

        waits.Clear();
        var start = Stopwatch.GetTimestamp();
        using var close = Process.Start(Shell.Riskpipe(desk, ["close", "--date", DeskBook.Yesterday]))!;
        var output = close.StandardError.ReadToEndAsync();
        var usage = (Time: TimeSpan.Zero, Bytes: 0L);
        while (UsageOf(close) is { } now)
        {
            usage = (now.Time, Math.Max(usage.Bytes, now.Bytes));
            waits.Add(await TimeAQuote(feed, waits.Count));
            await Task.Delay(QuoteInterval);
        }

        Console.Write(await output);
        Findings.Say("Bank, a close", Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds), "s");
        Findings.Say("Bank, its processor time", Math.Round(usage.Time.TotalSeconds), "s");
        Findings.Say("Bank, its peak memory", usage.Bytes / 1_000_000, "MB", atMost: 1_500);
        Findings.Say("Bank, peak memory of ingestion", UsageOf(feed.Process)!.Value.Bytes / 1_000_000, "MB", atMost: 1_500);
        Findings.Say("Bank, a quote's acknowledgement: median", Math.Round(waits.Percentile(50)), "ms");
        Findings.Say("Bank, a quote's acknowledgement: 99th percentile", Math.Round(waits.Percentile(99)), "ms", atMost: 100);
        Findings.Say("Bank, a quote's acknowledgement: worst", Math.Round(waits.Max()), "ms");
        Findings.Say(
            "Bank, trades and netting sets that failed",
            desk.Number($"select count(*) from summaries where scope in ('trade', 'netting_set') and status = 'failed'"),
            "",
            atMost: 0);
    }

    private static async Task<double> TimeAQuote(Api feed, int number)
    {
        var quote = Invariant($"{DeskBook.Yesterday},cds_spread_bp,{DeskBook.Name(0)},5Y,{30 + number % 10 / 100.0},,");
        var start = Stopwatch.GetTimestamp();
        await feed.Store("quotes", DeskBook.Quotes([quote]));
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>The processor time and the peak memory of a process so far, or null if it has ended.</summary>
    private static (TimeSpan Time, long Bytes)? UsageOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.HasExited ? null : (process.TotalProcessorTime, process.PeakWorkingSet64);
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }
}
