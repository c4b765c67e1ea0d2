using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Web;

/// <summary>The response of <c>GET /api/v1/status</c>, which is the same on every process of a store.</summary>
/// <param name="DueUnits">The number of pending live units in each stage.</param>
/// <param name="OldestDueSeconds">The age of the oldest input that live values (not sensitivities) do not yet reflect.</param>
/// <param name="Epoch">Changes whenever the store may have been restored, so that its sequence numbers may repeat.</param>
public sealed record ServiceStatus(
    DateOnly? BusinessDate,
    bool BusinessDateIsSet,
    long AcceptedSequence,
    long ValuedSequence,
    long QuotesStored,
    IReadOnlyDictionary<Stage, int> DueUnits,
    double OldestDueSeconds,
    IReadOnlyList<CloseUnderWay> ClosesUnderWay,
    LastSnapshot? LastSnapshot,
    string Epoch)
{
    public static ServiceStatus Read(SqlSession session, TimeProvider clock)
    {
        var progress = Progress.Read(session);
        var head = progress.Head;
        var valuedSequence = progress.ValuedSequence;
        int PendingUnits(Func<Backlog, bool> includes) => progress.Backlogs.Where(includes).Sum(backlog => backlog.Units);

        var pendingByStage = Enum.GetValues<Stage>().Where(stage => stage < Stage.CloseOnly).ToDictionary(
            stage => stage, stage => PendingUnits(backlog => backlog.Run == Outcomes.LiveRun && backlog.Stage == stage));
        var waitingSince = valuedSequence < head.Sequence ? Head.ReceivedAt(session, valuedSequence + 1) : null;
        return new(
            head.BusinessDate,
            head.PinnedDate is not null,
            head.Sequence,
            valuedSequence,
            head.QuotesStored,
            pendingByStage,
            (clock.GetUtcNow().UtcDateTime - waitingSince)?.TotalSeconds ?? 0,
            Close.UnderWay(session).ConvertAll(
                close => new CloseUnderWay(close.Date, close.StartedAt, PendingUnits(backlog => backlog.Run == close.Id))),
            Close.LastSnapshot(session) is { } last ? new(last.Date, last.Version!.Value, last.SealedAt!.Value) : null,
            session.Epoch);
    }
}

/// <summary>A close that has started and is not yet sealed.</summary>
public sealed record CloseUnderWay(DateOnly Date, DateTime StartedAt, int DueUnits);

/// <summary>The newest version of the snapshot of the latest date.</summary>
public sealed record LastSnapshot(DateOnly Date, int Version, DateTime SealedAt);
