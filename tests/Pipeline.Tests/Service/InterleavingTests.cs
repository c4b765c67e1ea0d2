using MassTransit;
using RiskPipeline.Host;
using RiskPipeline.Reporting.Analysis;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Store;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

/// <summary>Random inputs and closes, on two processes that lose messages, against a fresh evaluation.</summary>
public sealed class InterleavingTests : ServiceTest
{
    private static readonly string[] Dates = ["2025-02-10", Day, "2025-02-12", "2025-02-13"];
    private static readonly string[] Names = ["ACME", "ZETA", "BANK", "US", "NEW"];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Whatever_happens_in_whatever_order_the_store_ends_equal_to_the_evaluator(int seed)
    {
        var random = new Random(seed);

        // Each resend waits longer than the last, so a run of dropped messages must start from a short wait.
        Desk.Settings["Worker:SweepInterval"] = "00:00:00.01";
        await Desk.Import(
            Entities,
            Market(Dates[0]),
            "netting_set,counterparty,currency,collateral\nNS,BANK,USD,none",
            FewPaths);

        // The second process receives none of the first one's messages, and the first only half of its own.
        await using var service = await Desk.Serve();
        await using var worker = await Desk.Serve(roles: Roles.Calibration | Roles.Valuation);
        service.Part<IBus>().ConnectSendObserver(new MessageDropper(new(seed)));
        for (var post = 0; post < 80; post++)
        {
            var (route, body) = RandomPost(random, Dates[random.Next(Math.Min(Dates.Length, 1 + post / 15))]);
            await service.Store(route, body);
            await Task.Delay(random.Next(3) == 0 ? random.Next(60) : 0, Cancellation);
        }

        var live = await service.Settled("all_models=true");
        await Eventually.Get(service.Status, status => status.ClosesUnderWay is []);

        var asOf = service.Part<Database>().Read(Head.Read).LiveAsOf!.Value;
        var evaluator = service.Part<Evaluators>().Fresh(asOf);
        var parts = evaluator.Units(isClose: false)
            .SelectMany(unit => evaluator.Evaluate(unit).Figures).ToList();
        var expected = parts.Concat(Totals.Evaluate(evaluator, parts).Figures)
            .Select(figure => ResultRow.Of(asOf.Date, null, figure));
        Assert.Equal(
            expected.Select(row => (row.Id, row.Measure, row.RiskFactor, row.Bucket, row.Model, row.Value, row.Reason)).Order(),
            live.Rows.Select(row => (row.Id, row.Measure, row.RiskFactor, row.Bucket, row.Model, row.Value, row.Reason)).Order());
        var snapshots = service.Part<Database>().Read(session => Close.Snapshots(session));
        Assert.NotEmpty(snapshots);
        Assert.All(snapshots, snapshot => Assert.Empty(service.Part<Verifier>().Verify(snapshot).Differences));
    }

    private static (string Route, string Body) RandomPost(Random random, string date)
    {
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        var name = Any(Names);
        var tenor = Any("3Y", "5Y");
        return random.Next(14) switch
        {
            < 5 => ("quotes", Quotes($"{date},cds_spread_bp,{name},{tenor},{random.Next(100, 140)}")),
            5 => ("quotes", Quotes(
                $"{date},zero_rate_pct,USD,1Y,{random.Next(1, 6)}", $"{date},recovery_pct,{name},,{random.Next(20, 60)}")),
            6 => ("quotes", Table("date,kind,name,tenor,status", $"{date},cds_spread_bp,{name},{tenor},withdrawn")),
            7 => ("quotes", Table("date,kind,name,status", $"{date},default,{Any("ZETA", "NEW")},{Any("", "withdrawn")}")),
            8 => ("entities", Table(
                "name,currency,asset_correlation_pct,effective_date",
                $"{Any("ACME", "BANK")},USD,{random.Next(10, 50)},{date}")),
            < 12 => ("trades", TradesWith(
                "netting_set,status,effective_date",
                $"{Cds($"T{random.Next(5)}", Any("ACME", "ZETA", "NEW"))},"
                    + $"{Any("", "NS")},{Any("", "", "", "cancelled")},{Any("", date)}")),
            _ => ("closes", $$"""{"date":"{{date}}"}"""),
        };
    }

    /// <summary>Fails half of the bus's messages, at random.</summary>
    private sealed class MessageDropper(Random random) : ISendObserver
    {
        public Task PreSend<T>(SendContext<T> context)
            where T : class
        {
            lock (random)
            {
                return random.Next(2) == 0 ? throw new MassTransitException("dropped") : Task.CompletedTask;
            }
        }

        public Task PostSend<T>(SendContext<T> context)
            where T : class => Task.CompletedTask;

        public Task SendFault<T>(SendContext<T> context, Exception exception)
            where T : class => Task.CompletedTask;
    }
}
