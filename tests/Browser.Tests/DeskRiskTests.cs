using System.Globalization;
using Microsoft.Playwright;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Browser.Tests;

/// <summary>The views of limits, explain, stress and lineage, on one CDS whose spread is 200 bp at the close.</summary>
public sealed class DeskRiskTests(StartedBrowser browser) : IAsyncLifetime
{
    private readonly Desk _desk = new();
    private RunningService _service = null!;
    private Tab _tab = null!;
    private Report _close = null!;

    public async ValueTask InitializeAsync()
    {
        await _desk.Import(
            Entities, Market(), "netting_set,counterparty,currency,collateral\nNS,BANK,USD,none",
            TradesWith("netting_set", $"{Cds("A")},NS"), FewPaths,
            "limit,scope,id,measure,max\nwide,trade,A,par_spread_bp,250");
        _close = await _desk.Close(Day);
        _service = await _desk.Serve();
        await _service.Settled();
        _tab = await browser.Chromium.NewTab(_service.Url);
    }

    public async ValueTask DisposeAsync()
    {
        await _tab.DisposeAsync();
        await _service.DisposeAsync();
        _desk.Dispose();
    }

    [Fact]
    public async Task A_breach_appears_on_the_overview_as_it_happens()
    {
        await _tab.Open("overview");
        await Expect(_tab.Card("Limit breaches")).ToContainTextAsync("is kept");

        await Widen();

        await Expect(_tab.Card("Limit breaches")).ToContainTextAsync("A par_spread_bp is 300.00, above 250.00");
        Assert.Empty(_tab.Errors);
    }

    [Fact]
    public async Task Explain_does_not_claim_to_tick_and_puts_a_spread_move_under_its_cause()
    {
        await _tab.Open("explain");
        var move = await Widen();
        await Expect(_tab.Page.Locator("#connection")).ToContainTextAsync("Not ticking");

        await _tab.Page.GetByRole(AriaRole.Button, new() { Name = "Compute again" }).ClickAsync();

        await Expect(_tab.Card("Trades").Locator("th").Nth(5)).ToHaveTextAsync("Credit spreads");
        await Expect(_tab.Column("Trades", 6)).ToHaveTextAsync(move);
        Assert.Empty(_tab.Errors);
    }

    [Fact]
    public async Task A_standard_scenario_and_ones_own_show_what_the_same_tick_does()
    {
        await _tab.Open($"stress?date={Day}");
        await _tab.Page.GetByLabel("Spreads %").FillAsync("50");
        await _tab.Press("A scenario of your own", "Stress it");

        var move = await Widen();

        await Expect(_tab.Column("A scenario of your own", 5).First).ToHaveTextAsync(move);
        await Expect(_tab.Card("Change in the whole book")).ToContainTextAsync($"spreads-up-50pctUSD{move}");
        Assert.Empty(_tab.Errors);
    }

    [Fact]
    public async Task A_total_leads_through_its_parts_to_the_quote_and_its_line()
    {
        await _tab.Open($"overview?date={Day}");

        await _tab.KeyFigure("pv").ClickAsync();
        await _tab.Card("Worked out from").Locator("a.figure").ClickAsync();

        await Expect(_tab.Page.Locator("h1")).ToHaveTextAsync("Lineage of A · PV");
        await Expect(_tab.Card("Quotes")).ToContainTextAsync($"ACMEcds_spread_bp5Y200{Day}");
        await Expect(_tab.Card("Quotes")).ToContainTextAsync(".csv, line ");
        Assert.Empty(_tab.Errors);
    }

    [Fact]
    public async Task Another_models_figure_leads_to_its_own_lineage()
    {
        await _tab.Open($"counterparties?id=NS&date={Day}");
        var figure = _tab.Card("Range across models").Locator("tr", new() { HasText = "independent" })
            .Locator("[data-measure=cva]");
        var value = await figure.GetAttributeAsync("data-value");

        await figure.ClickAsync();

        await Expect(_tab.Card("Key figures")).ToContainTextAsync($"in full, {value}");
        Assert.NotEqual(_close["NS", "cva"], double.Parse(value!, CultureInfo.InvariantCulture));
    }

    /// <summary>Widens the spread to 300 bp, and returns the trade's gain as the page writes it.</summary>
    private async Task<string> Widen()
    {
        await _service.Store("quotes", Quotes($"{Day},cds_spread_bp,ACME,5Y,300"));
        return ((await _service.Settled())["A", "pv"] - _close["A", "pv"]).ToString("+#,0", CultureInfo.InvariantCulture);
    }
}
