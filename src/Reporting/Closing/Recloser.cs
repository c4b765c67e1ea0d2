using Microsoft.Extensions.Logging;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Closing;

/// <summary>
/// Finds the snapshots that corrections have outdated, and closes the newest again. It leaves to a person the older
/// ones, a date that is signed off, and one whose last close was voided or cancelled.
/// </summary>
internal sealed class Recloser(
    CloseOptions options, Database database, OutdatedSnapshots outdated, Closer closer, StepCatalog steps, TimeProvider clock,
    ILogger<Recloser> log) : BackgroundLoop(TimeSpan.FromSeconds(2), log)
{
    protected override double CooldownFactor => 20;

    protected override Task RunOnce(CancellationToken stopping)
    {
        // After an upgrade no worker is left that could finish the closes of the old build, so they are started again.
        var (head, underWay) = database.Read(session => (Head.Read(session), Close.UnderWay(session)));
        foreach (var close in underWay.Where(close => close.Build != steps.Build && head.LiveBuild == steps.Build))
        {
            closer.Start(close.Date, Actor.Service);
        }

        if (outdated.Snapshots() is [.., { Outdated: not null, State: not SnapshotState.Signed } last]
            && clock.GetUtcNow() >= last.SealedAt + options.AgainAfter)
        {
            bool MayCloseAgain(SqlSession session) => Close.LastSnapshot(session)?.Id == last.Id
                && session.Number($"select max(id) from closes where date = {last.Date}") == last.Id;
            if (database.Read(MayCloseAgain))
            {
                closer.StartIf(MayCloseAgain, last.Date, Actor.Service);
            }
        }

        return Task.CompletedTask;
    }
}
