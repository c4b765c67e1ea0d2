using System.Globalization;
using Microsoft.Playwright;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Browser.Tests;

/// <summary>The dashboard on a small book while quotes, keys and the connection change.</summary>
public sealed class LiveTests(StartedBrowser browser) : IDisposable
{
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public async Task A_posted_quote_changes_a_figure_in_place()
    {
        await using var service = await Serve(Cds("A"));
        await using var tab = await browser.Chromium.NewTab(service.Url);
        await tab.Open("trades?id=A");
        await Expect(tab.KeyFigure("par_spread_bp")).ToHaveTextAsync("200.00");
        await tab.KeyFigure("par_spread_bp").FocusAsync();

        await service.Store("quotes", Quotes($"{Day},cds_spread_bp,ACME,5Y,250"));

        await Expect(tab.KeyFigure("par_spread_bp")).ToHaveTextAsync("250.00");
        await Expect(tab.KeyFigure("par_spread_bp")).ToBeFocusedAsync();
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task A_lost_connection_is_shown_until_the_service_is_back()
    {
        _desk.Settings["Urls"] = $"http://127.0.0.1:{Shell.FreePort()}";
        var first = await Serve(Cds("A"));
        await using var tab = await browser.Chromium.NewTab(first.Url);
        await tab.Open("trades?id=A");
        await Expect(tab.Page.Locator("#connection")).ToContainTextAsync("Live");

        await first.DisposeAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("cannot be reached");
        await Expect(tab.Page.Locator("#connection")).ToContainTextAsync("Disconnected");

        await _desk.Import(Quotes($"{Day},cds_spread_bp,ACME,5Y,300"));
        await using var second = await _desk.Serve();
        await Expect(tab.KeyFigure("par_spread_bp")).ToHaveTextAsync("300.00");
        await Expect(tab.Page.Locator("#alarm")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task The_page_asks_for_a_key_and_works_with_the_read_key()
    {
        await _desk.Import(Market(), Trades(Cds("A")));
        var pv = (await _desk.Close(Day))["A", "pv"];
        _desk.Settings["Api:Key"] = "writer";
        _desk.Settings["Api:ReadKey"] = "reader";
        await using var service = await _desk.Serve();
        await using var tab = await browser.Chromium.NewTab(service.Url);
        var key = tab.Page.GetByLabel("Key", new() { Exact = true });

        var answer = await tab.Page.GotoAsync($"{service.Url}/#/overview?date={Day}");
        await key.FillAsync("wrong");
        await key.PressAsync("Enter");
        await Expect(tab.Page.GetByText("That key was refused")).ToBeVisibleAsync();
        await key.FillAsync("reader");
        await key.PressAsync("Enter");

        Assert.Equal(401, answer!.Status);
        Assert.Equal(pv, await tab.Value("pv"));

        // The key stops being accepted, and the reader tries to dismiss the dialog.
        await tab.Page.EvaluateAsync("sessionStorage.setItem('riskpipe.key', 'revoked')");
        await Expect(key).ToBeVisibleAsync();
        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.Page.Keyboard.PressAsync("Escape");

        await Expect(key).ToBeVisibleAsync();
        await Expect(tab.Page.Locator("main")).ToBeEmptyAsync();
        await Expect(tab.Page.Locator("#alarm")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task An_empty_store_says_what_to_do_and_fills_when_a_book_comes()
    {
        await using var service = await _desk.Serve();
        await using var tab = await browser.Chromium.NewTab(service.Url);
        await tab.Open("overview");
        await Expect(tab.Page.Locator("main")).ToContainTextAsync("to /api/v1/trades and /api/v1/quotes");

        await service.Store("trades", Trades(Cds("A")));
        await service.Store("quotes", Market());

        var pv = (await service.Settled())["total", "pv"];
        await Expect(tab.KeyFigure("pv")).ToHaveTextAsync(pv.ToString("N0", CultureInfo.InvariantCulture));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task A_trade_that_fails_is_named_with_its_reason_and_an_outdated_close_says_so()
    {
        await using var service = await Serve(Cds("A"), Cds("B", "UNQUOTED"));
        await service.Close(Day);
        await service.Store("quotes", Quotes($"{Day},cds_spread_bp,ACME,5Y,250"));
        await using var tab = await browser.Chromium.NewTab(service.Url);

        await tab.Open($"overview?date={Day}");

        await Expect(tab.Card("Needs attention")).ToContainTextAsync("UNQUOTED has no CDS quotes");
        await Expect(tab.Card("Key figures")).ToContainTextAsync("partial");
        await Expect(tab.Page.Locator("main > .caution")).ToContainTextAsync("outdated: changed: cds quotes of ACME");
    }

    [Fact]
    public async Task Text_stays_text()
    {
        string[] ids = ["'; drop table", "<img src=x onerror=alert(1)>", "=1+1", "a&id=b#c/%"];
        await using var service = await Serve([.. ids.Select(id => Cds(id, side: "sell"))]);
        await using var tab = await browser.Chromium.NewTab(service.Url);

        await tab.Open("trades");
        var csv = await tab.Download("All trades");

        Assert.Equal(ids, await tab.Column("All trades", 1).AllInnerTextsAsync());
        Assert.Matches(@"\n'=1\+1,.*,USD,-\d", csv);
        foreach (var id in ids)
        {
            await tab.Page.GetByRole(AriaRole.Link, new() { Name = id }).ClickAsync();
            await Expect(tab.Page.Locator("h1")).ToHaveTextAsync($"Trade {id}");
            await Expect(tab.KeyFigure("par_spread_bp")).ToHaveTextAsync("200.00");
            await tab.Page.GoBackAsync();
        }

        Assert.Empty(tab.Errors);
        await Assert.ThrowsAsync<PlaywrightException>(() => tab.Page.EvaluateAsync("document.body.innerHTML = '<b>'"));
    }

    private async Task<RunningService> Serve(params string[] trades)
    {
        await _desk.Import(Entities, Market(), Trades(trades));
        var service = await _desk.Serve();
        await service.Settled();
        return service;
    }
}
