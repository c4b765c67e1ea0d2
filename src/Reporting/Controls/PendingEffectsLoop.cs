using Microsoft.Extensions.Logging;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Controls;

/// <summary>Keeps the stored effects of corrections current, for the signed snapshots that corrections have outdated.</summary>
internal sealed class PendingEffectsLoop(Archive archive, SignOffs signOffs, ILogger<PendingEffectsLoop> log)
    : BackgroundLoop(TimeSpan.FromSeconds(2), log)
{
    protected override double CooldownFactor => 4;

    protected override Task RunOnce(CancellationToken stopping)
    {
        // One snapshot is valued in each run, on one thread, so that live results hardly notice.
        if (signOffs.SignedOff().FindLast(snapshot => snapshot.Outdated is not null && HasNewInputs(snapshot)) is { } behind)
        {
            var corrected = PendingEffects.Corrected(archive, behind);
            var threads = new ParallelOptions { MaxDegreeOfParallelism = 1, CancellationToken = stopping };
            var effects = PendingEffects.Of(archive, archive.Of(behind), corrected, threads);
            PendingEffects.Store(archive.Database, behind, corrected.AsOf.Sequence, effects);
        }

        return Task.CompletedTask;
    }

    private bool HasNewInputs(Close snapshot) => archive.Database.Read(session =>
    {
        var known = Math.Max(snapshot.Sequence, PendingEffects.StoredSequence(session, snapshot));
        return session.Number($"select 1 from sources where sequence > {known} and earliest <= {snapshot.Date} limit 1") > 0;
    });
}
