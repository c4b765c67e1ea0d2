using System.CommandLine;
using System.Diagnostics;
using System.Runtime;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe close</c>, which seals the snapshot of one date.</summary>
internal sealed class CloseCommand : StoreCommand
{
    private readonly Option<DateOnly?> _date = CommonOptions.DateOption("--date", "The business date to close.");

    public CloseCommand(Terminal terminal)
        : base(
            terminal,
            "close",
            "Calibrate, value and seal the snapshot of a date. If nothing has changed, no new version is made.")
    {
        _date.Required = true;
        Add(_date);
        AddAuthor();
    }

    /// <summary>
    /// Closes the dates in order, reports what was sealed, and returns the snapshot of the last date. Earlier dates that are
    /// signed off are passed over, so that a folder can still be run each day.
    /// </summary>
    /// <exception cref="RefusedException">The last date is signed off.</exception>
    public static async Task<Close> CloseAll(
        Pipeline pipeline, IReadOnlyList<DateOnly> dates, Terminal terminal, CancellationToken cancellation)
    {
        var signed = pipeline.Get<SignOffs>().SignedOff().Select(snapshot => snapshot.Date).Intersect(dates.SkipLast(1)).ToList();
        if (signed.Count > 0)
        {
            terminal.Say($"Signed off, and so not closed again: {Names.ListFew(signed.Select(date => date.ToIso()))}.");
            dates = [.. dates.Except(signed)];
        }

        var started = Stopwatch.GetTimestamp();
        var closed = new List<(Close Snapshot, bool IsNew)>();
        await terminal.WithProgress("Closing", dates.Count, async reportProgress =>
        {
            await foreach (var result in pipeline.Get<CloseSeries>().Run(dates, pipeline.Actor, cancellation))
            {
                closed.Add(result);
                reportProgress(result.Snapshot.Date.ToIso());
            }
        });

        foreach (var (snapshot, _) in closed.Where(result => result is { IsNew: true, Snapshot.Reason: not null }))
        {
            terminal.Say($"{snapshot.Date.ToIso()} is now version {snapshot.Version} ({snapshot.Reason}).");
        }

        var unchanged = closed.Count(result => !result.IsNew);
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        var sealedNow = Phrases.Count(closed.Count - unchanged, "snapshot");
        terminal.Say(FormattableString.Invariant($"Sealed {sealedNow} in {seconds:0.0} s.")
            + (unchanged > 0 ? $" Nothing had changed for {Phrases.Count(unchanged, "date")}." : ""));
        return closed[^1].Snapshot;
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        // Nobody waits for a quick answer meanwhile, and collecting garbage in the background takes more time in all.
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        await using var pipeline = OpenExisting(arguments, services => services.AddCloseConsumers());
        await pipeline.Start(cancellation);
        await CloseAll(pipeline, [arguments.GetValue(_date)!.Value], Terminal, cancellation);
        return ExitStatus.Done;
    }
}
