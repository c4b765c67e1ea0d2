using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.SystemTests;

/// <summary>The base of the tests that disturb a service while quotes flow.</summary>
public abstract class OutageTest(StartedServers servers) : SystemTest(servers)
{
    protected static string[] Book { get; } =
    [
        Entities,
        Market(),
        FastSettings,
        "netting_set,counterparty,currency,collateral\nNS,BANK,USD,none",
        TradesWith("netting_set", $"{Cds("A")},NS", $"{Cds("Z", "ZETA", "sell")},NS"),
    ];

    /// <summary>Checks the quotes, the live results, and the snapshots: one of before, and one that it makes.</summary>
    protected async Task AssertNothingLost(Api service, List<double> acknowledged)
    {
        await Eventually.Get(service.Status, status => status.QuotesStored >= 5 + acknowledged.Count);
        var live = await service.Settled();

        Assert.Equal(acknowledged.Order(), Feed.Stored(Desk));
        Assert.Equal(acknowledged.Max(), live["A", "par_spread_bp"], 1e-6);
        Assert.Equal(live.Figures, (await service.Close(Day)).Figures.Intersect(live.Figures));
        Assert.DoesNotContain(live.Rows, row => row.Status != "ok");
        await Desk.Run("verify", "--version", "1");
        await Desk.Run("verify", "--version", "2");
    }
}
