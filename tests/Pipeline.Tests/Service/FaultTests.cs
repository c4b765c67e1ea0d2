using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Reporting.Operations;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Work;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

/// <summary>Steps that throw, hang or crash, and quotes that arrive while a step runs.</summary>
public sealed class FaultTests : ServiceTest
{
    private readonly ProbeStep _probe = new();

    [Fact]
    public async Task A_step_that_throws_fails_alone_and_is_retried_on_request()
    {
        Desk.Settings["Worker:SweepInterval"] = "00:00:00.05";
        _probe.WhileRunning = () => throw new InvalidOperationException("a bug");
        await using var service = await ServeProbe();
        var broken = await service.Close(Day);
        var listed = await Desk.Run("errors", "list");

        _probe.WhileRunning = () => { };
        Assert.Equal((1, 1, 0), await service.Part<FailedWork>().Retry(Actor.Service));
        await Eventually.Get(service.Snapshots, all => all.Length == 2);

        Assert.Equal(["failed", "ok", "partial"], new[] { ProbeStep.Id, "A", "total" }.Select(id => broken.Row(id, "pv").Status));
        Assert.All(["live", $"{Day} v1", "probe/PROBE", "a bug"], words => Assert.Contains(words, listed.Output));
        Assert.Equal(200, (await service.Settled())[ProbeStep.Id, "pv"]);
        Assert.Equal(200, (await service.Results($"date={Day}"))[ProbeStep.Id, "pv"]);
        Assert.Contains("No errors", (await Desk.Run("errors", "list")).Output);
    }

    [Fact]
    public async Task A_step_that_hangs_is_given_up_so_that_the_close_ends()
    {
        using var never = new SemaphoreSlim(0);
        Desk.Settings["Worker:UnitTimeout"] = "00:00:03";
        await using var service = await ServeProbe();
        _probe.WhileRunning = never.Wait;

        var report = await service.Close(Day);
        never.Release();

        Assert.Contains("did not finish within 3 s", report.Row(ProbeStep.Id, "pv").Reason);
        Assert.StartsWith("probe/PROBE did not finish", await service.Part<UnitRunner>().Hung.WaitAsync(Cancellation));
    }

    [Fact]
    public async Task A_unit_that_keeps_killing_its_process_is_given_up()
    {
        Desk.Settings["Worker:SweepInterval"] = "00:00:00.05";
        await using var service = await ServeProbe();

        Desk.Execute($"update units set due_since = 1, crashes = 3 where unit = 'probe/PROBE'");

        Assert.Contains("crashed its process 4 times", (await service.Settled()).Row(ProbeStep.Id, "pv").Reason);
    }

    [Fact]
    public async Task A_unit_that_was_sent_before_a_crash_is_counted_before_it_runs_again()
    {
        await (await ServeProbe()).DisposeAsync();
        Desk.Execute($"update units set due_since = 1, sends = 1, crashes = 1 where unit = 'probe/PROBE'");
        long Crashes() => Desk.Number($"select crashes from units where unit = 'probe/PROBE'");
        var whileRunning = 0L;
        _probe.WhileRunning = () => whileRunning = Crashes();

        await using var service = await Desk.Serve(services => ProbeStep.Add(services, _probe));

        Assert.Equal(200, (await service.Settled())[ProbeStep.Id, "pv"]);
        Assert.Equal((2, 0), (whileRunning, Crashes()));
    }

    [Fact]
    public async Task An_outcome_that_cannot_be_stored_fails_alone()
    {
        await using var service = await ServeProbe();
        Desk.Execute($"""
            create trigger bug before insert on outcomes when new.unit = 'probe/PROBE' and not new.faulted
            begin select raise(abort, 'a bug'); end
            """);

        await service.Store("quotes", Tick(210));
        var live = await service.Settled();

        Assert.Contains("could not be stored", live.Row(ProbeStep.Id, "pv").Reason);
        Assert.Equal(210, live["A", "par_spread_bp"], 1e-6);
    }

    [Fact]
    public async Task A_quote_that_comes_while_a_unit_runs_for_the_first_time_is_not_lost()
    {
        using SemaphoreSlim running = new(0), mayFinish = new(0);
        _probe.WhileRunning = () =>
        {
            running.Release();
            mayFinish.Wait();
        };
        await Desk.Import(Market());
        await using var service = await Desk.Serve(services => ProbeStep.Add(services, _probe));

        await running.WaitAsync(Cancellation);
        var tick = await service.Store("quotes", Tick(210));
        Assert.True((await service.Status()).ValuedSequence < tick);
        mayFinish.Release(2);

        Assert.Equal(210, (await service.Settled())[ProbeStep.Id, "pv"]);
        Assert.Equal(tick, (await service.Status()).ValuedSequence);
    }

    [Fact]
    public async Task The_embedded_service_works_on_a_second_message_while_the_first_is_running()
    {
        Assert.SkipWhen(Environment.ProcessorCount == 1, "A queue's concurrency is the number of cores.");
        using SemaphoreSlim running = new(0), mayFinish = new(0);
        await using var service = await ServeProbe();
        _probe.WhileRunning = () =>
        {
            running.Release();
            mayFinish.Wait();
        };

        await service.Store("quotes", Tick(210));
        await running.WaitAsync(Cancellation);
        await service.Store("quotes", Tick(90, "ZETA"));

        await Eventually.Get(() => service.Results(), live => Math.Abs(live["Z", "par_spread_bp"] - 90) < 1e-6);
        mayFinish.Release(2);
    }

    [Fact]
    public async Task Totals_that_fail_through_a_bug_are_sealed_as_failed()
    {
        await using var service = await ServeBook(services => services.AddSingleton<Step, BrokenSummary>());

        var report = await service.Close(Day);

        Assert.Equal(("ok", "failed"), (report.Row("A", "pv").Status, report.Row("total", "pv").Status));
        Assert.Contains("a bug", report.Row("total", "pv").Reason);
    }

    private Task<RunningService> ServeProbe() => ServeBook(services => ProbeStep.Add(services, _probe));

    private sealed class BrokenSummary() : SummaryStep("broken")
    {
        public override IEnumerable<Figure> Summarise(IReadOnlyList<Figure> figures, IInputs inputs) =>
            throw new InvalidOperationException("a bug");
    }
}
