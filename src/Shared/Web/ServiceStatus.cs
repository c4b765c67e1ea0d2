using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Web;

/// <summary>The answer of <c>GET /api/v1/status</c>, which is the same on every process of a store.</summary>
/// <param name="DueUnits">The live run's, by stage.</param>
/// <param name="OldestDueSeconds">For how long an input has waited for its values, sensitivities aside; 0 if none does.</param>
public sealed record ServiceStatus(
    DateOnly? BusinessDate,
    bool BusinessDateIsSet,
    long AcceptedSequence,
    long ValuedSequence,
    long QuotesStored,
    IReadOnlyDictionary<Stage, int> DueUnits,
    double OldestDueSeconds,
    IReadOnlyList<CloseUnderWay> ClosesUnderWay,
    LastSnapshot? LastSnapshot)
{
    public static ServiceStatus Read(SqlSession session, TimeProvider clock)
    {
        var progress = Progress.Read(session);
        var (head, valued) = (progress.Head, progress.ValuedSequence);
        int Due(Func<Backlog, bool> includes) => progress.Backlogs.Where(includes).Sum(backlog => backlog.Units);

        var waitingSince = valued < head.Sequence ? Head.ReceivedAt(session, valued + 1) : null;
        return new(
            head.BusinessDate,
            head.PinnedDate is not null,
            head.Sequence,
            valued,
            head.QuotesStored,
            Enum.GetValues<Stage>().Except([Stage.CloseOnly])
                .ToDictionary(stage => stage, stage => Due(backlog => backlog.Run == Outcomes.LiveRun && backlog.Stage == stage)),
            (clock.GetUtcNow().UtcDateTime - waitingSince)?.TotalSeconds ?? 0,
            Close.UnderWay(session)
                .ConvertAll(close => new CloseUnderWay(close.Date, close.StartedAt, Due(due => due.Run == close.Id))),
            Close.LastSnapshot(session) is { } last ? new(last.Date, last.Version!.Value, last.SealedAt!.Value) : null);
    }
}

public sealed record CloseUnderWay(DateOnly Date, DateTime StartedAt, int DueUnits);

public sealed record LastSnapshot(DateOnly Date, int Version, DateTime SealedAt);
