using MassTransit;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Work;

/// <summary>Runs a message's units, announces live results, and then sends the next stage's units.</summary>
public abstract class WorkConsumer<TMessage>(UnitRunner runner, WorkDispatcher dispatcher, Messenger messenger)
    : IConsumer<TMessage>
    where TMessage : WorkMessage
{
    public async Task Consume(ConsumeContext<TMessage> context)
    {
        var message = context.Message;
        await runner.Run(context);
        if (message.Run == Outcomes.LiveRun)
        {
            _ = messenger.Publish(new ResultsStored(message.Sequence));
        }

        await dispatcher.SendNext(message.Run);
    }
}
