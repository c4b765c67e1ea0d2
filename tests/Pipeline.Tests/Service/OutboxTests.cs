using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Work;

namespace RiskPipeline.Pipeline.Tests.Service;

/// <summary>When pending units are sent, and how they are split into messages.</summary>
public sealed class OutboxTests : DeskTest
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Fact]
    public void A_pending_unit_is_sent_once_and_then_again_at_growing_intervals()
    {
        using var store = WithPendingPlan();
        bool IsSent(int second, Sending sending) => Outbox.Take(
            store, Outcomes.LiveRun, [Stage.Planning], DateTimeOffset.UnixEpoch + second * Second, sending, TimeSpan.Zero) is [_];

        Assert.Equal([0], Enumerable.Range(0, 3).Where(second => IsSent(second, Sending.First)));
        Assert.Equal([5, 25, 70], Enumerable.Range(3, 100).Where(second => IsSent(second, Sending.Again(5 * Second))));
    }

    [Fact]
    public void A_late_copy_of_a_message_does_not_run_a_unit_that_is_pending_anew()
    {
        using var store = WithPendingPlan();
        int Pending(long sequence) => store.Read(
            session => Outbox.StillPending(session, new QuotesAccepted { Sequence = sequence, Units = [$"{Plan.Unit}"] })).Count;

        Assert.Equal((0, 1), (Pending(6), Pending(7)));
    }

    [Fact]
    public void A_netting_sets_units_share_a_message_and_come_before_the_quick_ones()
    {
        static PendingUnit Unit(string step, int subject, Stage stage) => new(new(step, $"S{subject}"), stage, 1, 1, 0);
        List<PendingUnit> units =
        [
            .. Enumerable.Range(0, 500).Select(name => Unit("cds", name, Stage.Valuation)),
            .. Enumerable.Range(0, 50).Select(set => Unit("risk", set, Stage.SlowRisk)),
            .. Enumerable.Range(0, 50).Select(set => Unit("value", set, Stage.SlowValuation)),
        ];

        var messages = MessageSplitter.Split(units).ToList();

        Assert.Equal(units.ToHashSet(), [.. messages.SelectMany(message => message)]);
        Assert.All(messages[..50], message => Assert.Equal(
            [$"value/{message[0].Id.Subject}", $"risk/{message[0].Id.Subject}"], message.Select(unit => $"{unit.Id}")));
        Assert.Equal([125, 125, 125, 125], messages[50..].Select(message => message.Count));
    }

    private Database WithPendingPlan()
    {
        var store = Desk.OpenStore();
        store.Write(SequenceLock.Exclusive, session =>
        {
            PendingWork.MarkAll(session, sequence: 7);
            return true;
        });
        return store;
    }
}
