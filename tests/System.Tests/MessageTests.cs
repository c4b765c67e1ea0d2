using System.Collections.Concurrent;
using System.Text;
using MassTransit;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Work;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.SystemTests;

/// <summary>Messages on RabbitMQ may be repeated, reordered or malformed without changing a figure.</summary>
public sealed class MessageTests(StartedServers servers) : SystemTest(servers)
{
    [Fact]
    public async Task Doubled_reordered_and_poisoned_messages_change_nothing()
    {
        await Desk.Import(Market(), Trades(Cds("A")));
        await using var service = await Desk.Serve();
        await Publish(Queues.Quotes, ("first", JsonTick(210)), ("second", JsonTick(220)));
        await Eventually.Get(service.Status, status => status.QuotesStored == 7);
        var sealedRows = (await service.Close(Day)).Rows;
        var live = await service.Settled();

        await Publish(Queues.Quotes, ("second", JsonTick(220)), ("poison", "{\"date\":"), ("first", JsonTick(210)));
        await Publish(Queues.Valuation, (null, "not an envelope"));
        string[] units = ["plan/", "cds-value/ACME", "totals/", "no-such-step/X"];
        foreach (var (queue, number) in
            from queue in WorkQueue.Live.Concat(WorkQueue.OfCloses)
            from number in new long[] { 99, 2, 1, 1, 0, -1 }
            select (queue, number))
        {
            var endpoint = await service.Part<IBus>().GetSendEndpoint(new($"exchange:{queue.Name}"));
            await endpoint.Send((object)(queue.Message with { Run = number, Sequence = 99, Units = units }), Cancellation);
        }

        // Messages are taken in order, so all the others have been once this one is stored.
        await Publish(Queues.Quotes, ("last", JsonTick(50, "UNRELATED", "2025-12-01")));
        await Eventually.Get(service.Status, status => status.QuotesStored >= 8);
        Assert.Equal(8, (await service.Status()).QuotesStored);
        Assert.Equal(220, live["A", "par_spread_bp"], 1e-6);
        Assert.Equal(live.Row("A", "pv"), (await service.Settled()).Row("A", "pv"));
        Assert.Equal(sealedRows, (await Desk.Report()).Rows);
        var errors = await Eventually.Get(() => Desk.Run("errors", "list"), listed => listed.Output.Contains("2 errors"));
        Assert.Contains("message poison is not valid JSON", errors.Output);
    }

    [Fact]
    public async Task A_message_that_was_refused_can_be_retried_or_cleared()
    {
        Desk.Settings["Api:MaxRows"] = "1";
        await using (var strict = await Desk.Serve())
        {
            var twoRows = $"{JsonTick(1)[..^1]},{JsonTick(2)[1..]}";
            await Publish(Queues.Quotes, ("long", twoRows), ("nonsense", """[{"colour":"red"}]"""));
            await Eventually.Get(() => Desk.Run("errors", "list"), listed => listed.Output.Contains("2 errors"));
        }

        Desk.Settings.Remove("Api:MaxRows");
        await using var service = await Desk.Serve();
        Assert.Contains("2 messages", (await Desk.Run("errors", "retry")).Error);
        await Eventually.Get(service.Status, status => status.QuotesStored == 2);

        var cleared = await Eventually.Get(() => Desk.Run("errors", "clear"), result => result.Output != "");
        Assert.Contains("colour", cleared.Output);
        Assert.Contains("No errors", (await Desk.Run("errors", "list")).Output);
    }

    [Fact]
    public async Task The_exchange_carries_results_and_snapshots_as_plain_JSON()
    {
        await Desk.Import(Market(), Trades(Cds("A")));
        await using var service = await Desk.Serve();
        await using var connection = await Servers.Connect();
        var received = await Subscribe(connection);
        IEnumerable<Row> Rows(string key) => received.Where(message => message.Key.StartsWith(key, StringComparison.Ordinal))
            .SelectMany(message => Report.Parse(message.Body).Rows);

        var tick = await service.Store("quotes", JsonTick(210));
        var live = await service.Settled();
        var snapshot = await service.Close(Day);

        await Eventually.Holds(() => Rows("live.results.trade").Contains(live.Row("A", "pv") with { Sequence = tick }));
        await Eventually.Holds(() => received.Any(message => message.Key == "snapshot.sealed" && message.Body.Contains(Day)));
        Assert.Equal(snapshot.Rows, Rows("snapshot.results."));

        await Desk.Run("sign-off", "--date", Day, "--by", "ana", "--comment", "*=A has no netting set");
        await Eventually.Holds(() => received.Any(message => message.Key == "snapshot.signed" && message.Body.Contains("ana")));
        Assert.Equal([(await service.Status()).Epoch], received.Select(message => message.Epoch).Distinct());
    }

    private static async Task<ConcurrentQueue<(string Key, string Body, string Epoch)>> Subscribe(IConnection connection)
    {
        var channel = await connection.CreateChannelAsync();
        var received = new ConcurrentQueue<(string, string, string)>();
        var queue = await channel.QueueDeclareAsync();
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, message) =>
        {
            var epoch = Encoding.UTF8.GetString((byte[])message.BasicProperties.Headers!["epoch"]!);
            received.Enqueue((message.RoutingKey, Encoding.UTF8.GetString(message.Body.Span), epoch));
            return Task.CompletedTask;
        };
        await channel.QueueBindAsync(queue, Queues.ResultsExchange, "#");
        await channel.BasicConsumeAsync(queue, autoAck: true, consumer);
        return received;
    }
}
