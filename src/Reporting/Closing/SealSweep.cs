using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;

namespace RiskPipeline.Reporting.Closing;

/// <summary>Prompts again for a close whose last message was lost.</summary>
internal sealed class SealSweep(Sealer sealer, Messenger messenger) : Routine(TimeSpan.FromSeconds(1))
{
    protected override Task Round() => Task.WhenAll(sealer.Ready().Select(close => messenger.Publish(new CloseValued(close.Id))));
}
