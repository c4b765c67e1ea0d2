using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Hosting;

/// <summary>
/// Prompts this process's lanes about work that has stopped moving, as it does after a lost message or a killed process.
/// </summary>
internal sealed class Sweep(IEnumerable<Lane> lanes, Database database, Messenger messenger)
    : Routine(TimeSpan.FromMilliseconds(500))
{
    private const int LongestBackOff = 8;

    // For how many rounds each backlog has stood as it is.
    private Dictionary<Backlog, int>? _standing;

    protected override async Task Round()
    {
        var backlogs = database.Read(DueMarks.Backlogs);
        var isFirstRound = _standing is null;
        _standing = backlogs.ToDictionary(backlog => backlog, backlog => (_standing?.GetValueOrDefault(backlog, -1) ?? -1) + 1);

        // A close's valuation is not stuck while it waits for that close's models.
        bool IsReady(Backlog backlog) => backlog.Run == Outcomes.LiveRun || backlog.Stage <= Stage.Calibration
            || !backlogs.Exists(other => other.Run == backlog.Run && other.Stage <= Stage.Calibration);
        var stuck =
            from each in _standing
            where IsReady(each.Key)
                && (isFirstRound || int.IsPow2(each.Value) || (each.Value > 0 && each.Value % LongestBackOff == 0))
            from lane in lanes
            where lane.Carries(each.Key)
            select (lane.Queue, each.Key.Run);
        await Task.WhenAll(stuck.Distinct().Select(prompt => messenger.Send(prompt.Queue, new WorkDue(prompt.Run))));
    }
}
