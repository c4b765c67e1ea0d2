using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Browser.Tests;

/// <summary>
/// A running service with a small book that has two currencies, stale and failed trades, a limit and a close. The close is
/// partial, and is outdated by a correction that raises a counterparty's spread.
/// </summary>
public sealed class UntidyBook : IAsyncLifetime
{
    public const string NextDay = "2025-02-12";
    public const string LongId = "A-VERY-LONG-IDENTIFIER-THAT-CAME-FROM-THE-FRONT-OFFICE-SYSTEM";
    public const int StaleTrades = 7;

    private readonly Desk _desk = new();

    public RunningService Service { get; private set; } = null!;

    public string DropFolder => Path.Combine(_desk.Folder, "drop");

    public async ValueTask InitializeAsync()
    {
        await _desk.Import(
            $"{Entities}\nNIPPON,JPY,\nTOKYO,JPY,",
            FastSettings,
            Market(),
            Quotes(
                $"{Day},zero_rate_pct,JPY,1Y,1", $"{Day},fx_rate,USDJPY,,150", $"{Day},cds_spread_bp,NIPPON,5Y,200",
                $"{Day},cds_spread_bp,TOKYO,5Y,150", $"{Day},cds_spread_bp,ACME,6M,190", $"{Day},cds_spread_bp,ACME,10Y,210",
                $"{Day},cds_spread_bp,ODD,5Y,100", "2024-11-01,cds_spread_bp,OLD,5Y,90"),
            Table(
                "netting_set,counterparty,currency,collateral,model",
                "NS,BANK,USD,none,independent", "NS-AMENDED,ZETA,USD,none,independent", "NS-YEN,TOKYO,JPY,none,independent"),
            TradesWith(
                "netting_set", $"{Cds(LongId)},NS", $"{Cds("B")},NS-AMENDED",
                "J,cds,NIPPON,buy,100000000,JPY,2024-10-01,2029-12-20,100,NS-YEN"),
            Trades([Cds("F", "UNQUOTED"), .. Enumerable.Range(1, StaleTrades).Select(number => Cds($"STALE-{number}", "OLD"))]),
            "limit,scope,id,measure,min\nstress-loss,book,total,stress_pv,-1000");
        await _desk.Close(Day);
        await _desk.Import(Quotes($"{Day},cds_spread_bp,BANK,5Y,280", $"{NextDay},cds_spread_bp,ZETA,5Y,80"));
        _desk.Settings["Drop:Folder"] = DropFolder;
        _desk.Settings["Drop:Quiet"] = "00:00:00.05";
        Service = await _desk.Serve();
        await Service.Settled();
    }

    public Task Approve(string request) => _desk.Run("approve", request, "--by", "controller");

    public async ValueTask DisposeAsync()
    {
        await Service.DisposeAsync();
        _desk.Dispose();
    }
}
