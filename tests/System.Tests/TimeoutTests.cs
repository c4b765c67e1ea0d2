using Npgsql;
using RabbitMQ.Client.Exceptions;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.SystemTests;

/// <summary>A timeout on a server is an outage, and no input is blamed for it.</summary>
public sealed class TimeoutTests(StartedServers servers) : SystemTest(servers)
{
    private const string Postgres = "ConnectionStrings:Postgres";

    [Fact]
    public void A_holder_of_the_lock_that_falls_silent_loses_it()
    {
        using var store = Desk.OpenStore();

        Assert.Throws<UnavailableException>(() => store.Write(SequenceLock.Exclusive, session =>
        {
            Assert.Equal(["5min"], session.Query($"show idle_in_transaction_session_timeout", row => row.Text()));
            session.Execute($"set local idle_in_transaction_session_timeout = 1");
            Desk.Execute($"update head set quotes_stored = 1");
            return session.Execute($"update head set quotes_stored = 2");
        }));

        Assert.Equal(1, store.Read(Head.Read).QuotesStored);
    }

    [Fact]
    public async Task A_holder_of_the_lock_that_freezes_within_a_statement_loses_it_too()
    {
        await Desk.Import(Market());
        await using var service = await Desk.Serve(roles: Host.Roles.Ingestion);
        using var store = Desk.OpenStore();
        var sequence = 0L;

        // The post is made while the server is in the middle of a result that is far longer than any buffer.
        long PostOnce(SqlRow row) => sequence = sequence > 0 ? sequence : service.Store("quotes", JsonTick(210)).Result;
        Assert.Throws<UnavailableException>(() => store.Write(
            SequenceLock.BrieflyExclusive,
            session => session.Query($"select repeat('x', 1000) from generate_series(1, 200000)", PostOnce)));

        Assert.Equal(2, sequence);
    }

    [Fact]
    public async Task A_message_waits_out_lock_timeouts_until_the_broker_takes_it_back()
    {
        await Desk.Import(Market());
        Desk.Settings[Postgres] += ";Options=-c lock_timeout=20";
        await using var service = await Desk.Serve(roles: Host.Roles.Ingestion);
        await using var blocker = new NpgsqlConnection(Desk.Settings[Postgres]);
        await blocker.OpenAsync(Cancellation);
        await using var transaction = await blocker.BeginTransactionAsync(Cancellation);
        await using var block = new NpgsqlCommand("set local lock_timeout = 0; lock table sources", blocker);
        await block.ExecuteNonQueryAsync(Cancellation);

        await Publish(Queues.Quotes, (null, JsonTick(210)));
        await Eventually.Get(QueueLength, count => count == 0);

        // This cancels the consumer, as its timeout would. The feed declares the queue anew once it has let go.
        await using var connection = await Servers.Connect();
        await using var channel = await connection.CreateChannelAsync(cancellationToken: Cancellation);
        await channel.QueueDeleteAsync(Queues.Quotes, ifUnused: false, ifEmpty: false, cancellationToken: Cancellation);
        await Eventually.Get(QueueLength, count => count is not null);
        await transaction.RollbackAsync(Cancellation);

        Assert.Equal(0, Desk.Number($"select count(*) from quotes where value = 210"));
        Assert.Contains("No errors", (await Desk.Run("errors", "list")).Output);
    }

    private async Task<uint?> QueueLength()
    {
        await using var connection = await Servers.Connect();
        await using var channel = await connection.CreateChannelAsync();
        try
        {
            return await channel.MessageCountAsync(Queues.Quotes);
        }
        catch (OperationInterruptedException)
        {
            return null;
        }
    }
}
