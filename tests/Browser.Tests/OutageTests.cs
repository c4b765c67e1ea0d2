using Microsoft.Playwright;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Browser.Tests;

/// <summary>The dashboard on PostgreSQL and RabbitMQ.</summary>
public sealed class OutageTests(StartedBrowser browser) : IAsyncLifetime
{
    private readonly Servers _servers = new();

    public async ValueTask InitializeAsync() => await _servers.Start();

    public async ValueTask DisposeAsync() => await _servers.Stop();

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Figures_queues_and_quotes_come_back_after_an_outage_of_the_database()
    {
        using var desk = await _servers.NewDesk();
        await desk.Import(
            Entities, Market(), FastSettings, "netting_set,counterparty,currency,collateral\nNS,BANK,USD,none",
            TradesWith("netting_set", $"{Cds("A")},NS"), "limit,scope,id,measure,max\nwide,trade,A,par_spread_bp,250");
        await using var service = await desk.Serve();
        await service.Settled();
        await using var tab = await browser.Chromium.NewTab(service.Url);
        await tab.Open("operations");
        await Expect(tab.Card("Queues and workers")).ToContainTextAsync("riskpipe-valuation010");
        await tab.Go("overview");

        await _servers.Postgres.Kill();
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("The service cannot answer");
        await _servers.Postgres.Start();
        await Expect(tab.Page.Locator("#alarm")).ToBeHiddenAsync();
        await service.Ready();
        await service.Store("quotes", Quotes($"{Day},cds_spread_bp,ACME,5Y,300"));

        await Expect(tab.Card("Limit breaches")).ToContainTextAsync("A par_spread_bp is 300.00");
        await tab.Go("counterparties?id=NS");
        await tab.Page.GetByLabel("Reference name").FillAsync("ZETA");
        await tab.Press("What if", "Value it");
        await Expect(tab.Card("What if")).ToContainTextAsync("buy cds on ZETA");
        Assert.Equal("/api/v1/trades", (await service.Post("check", Trades(Cds("UP")))).Json.GetProperty("route").GetString());
        Assert.False((await service.Settled()).Has("UP"));
    }
}
