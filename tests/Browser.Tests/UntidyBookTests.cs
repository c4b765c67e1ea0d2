using Microsoft.Playwright;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Browser.Tests;

/// <summary>The views show every doubt, currency and row of a book that is not in order.</summary>
public sealed partial class UntidyBookTests(StartedBrowser browser, UntidyBook book) : IClassFixture<UntidyBook>
{
    [Fact]
    public async Task A_change_names_the_doubts_of_its_close_and_a_download_holds_every_row()
    {
        const string Attention = "Needs attention";
        await using var tab = await Open("overview");
        await Expect(tab.Card("Key figures")).ToContainTextAsync("that close is ◐ partial ▲ outdated");

        var csv = (await tab.Download(Attention)).Split('\n');
        await tab.Card(Attention).GetByRole(AriaRole.Searchbox).FillAsync($"stale-{UntidyBook.StaleTrades}");

        Assert.EndsWith("Where,Reason,As of,Snapshot version", csv[0]);
        Assert.Equal(UntidyBook.StaleTrades, csv.Count(line => line.StartsWith("stale,Trade,STALE-", StringComparison.Ordinal)));
        Assert.EndsWith($",{UntidyBook.NextDay},live", csv[1]);
        await Expect(tab.Column(Attention, 3)).ToHaveTextAsync([$"STALE-{UntidyBook.StaleTrades}"]);

        await tab.Go("diff");
        await Expect(tab.Card("Adjustments")).ToContainTextAsync("NSNetting setCVAUSD");
        await tab.Go("names");
        await Expect(tab.Card("All names").Locator("tr", new() { HasText = "UNQUOTED" }).Locator(".verdict"))
            .ToContainTextAsync("failed");
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task Amounts_are_ranked_in_one_currency_and_downloaded_with_their_own()
    {
        var live = await book.Service.Settled();
        await using var tab = await Open("counterparties");

        var ranked = (await tab.Column("Netting sets", 1).AllInnerTextsAsync()).ToList();
        await tab.Go("risk");
        var csv = await tab.Download("Sensitivities");

        Assert.InRange(live["NS-YEN", "cva"], live["NS", "cva"], 150 * live["NS", "cva"]);
        Assert.True(ranked.IndexOf("NS") < ranked.IndexOf("NS-YEN"));
        Assert.Contains(",5Y CDS to buy,5Y CDS to buy currency,", csv);
        Assert.Matches(@"\nNIPPON,USD,.*,-\d{8,9}[.\d]*,JPY,", csv);
    }

    [Fact]
    public async Task A_table_sorts_tenors_by_length_keeps_its_choices_and_cuts_no_number_on_a_phone()
    {
        await using var tab = await Open("market");
        await tab.Card("Credit").GetByRole(AriaRole.Searchbox).FillAsync("acme");
        await tab.Press("Credit", "Tenor");
        await tab.Page.SetViewportSizeAsync(390, 900);

        await tab.Go("trades");
        var firstColumn = await tab.Column("All trades", 1).First.BoundingBoxAsync();
        await tab.Page.EvaluateAsync("document.querySelector('.scroll').scrollLeft = 110");
        await tab.Page.WaitForFunctionAsync("""
            () => {
              const [first, ...others] = document.querySelector('tbody tr').cells;
              const edge = first.getBoundingClientRect().right;
              const cut = others.map(cell => cell.querySelector('.figure'))
                .filter(figure => figure?.getBoundingClientRect().left < edge);
              return cut.length > 0 && cut.every(figure => getComputedStyle(figure).opacity === '0');
            }
            """);
        await tab.Page.GoBackAsync();

        Assert.InRange(firstColumn!.Width, 1, 390 / 2);
        await Expect(tab.Column("Credit", 3)).ToHaveTextAsync(["6M", "5Y", "10Y"]);
    }

    [Fact]
    public async Task Flagged_quotes_and_refused_files_are_shown_and_a_flag_can_be_confirmed()
    {
        var junk = Path.Combine(book.DropFolder, "junk.csv");
        await File.WriteAllTextAsync(junk, "a,b\n1,2\n", TestContext.Current.CancellationToken);
        await book.Service.Store("quotes", Quotes($"{UntidyBook.NextDay},cds_spread_bp,ODD,5Y,900"));
        await Eventually.Get(() => book.Service.Get("drop/rejected"), files => files.Json.GetArrayLength() == 1);
        await using var tab = await Open("overview");
        await Expect(tab.Page.Locator(".grid > .caution")).ToHaveTextAsync("▲ Flagged quotes: 1▲ Refused files: 1");

        await tab.Go("operations");
        await Expect(tab.Card("Refused files")).ToContainTextAsync("junk.csv");
        await Expect(tab.Card("Flagged quotes")).ToContainTextAsync("jumps from 100 to 900");
        await book.Service.Store("settings", "setting,value\nsecond_approval,true");
        await tab.Press("Flagged quotes", "Confirm");
        var outcome = await tab.Page.GetByText("stays flagged until a second person approves request").InnerTextAsync();
        await book.Approve(outcome.Split(' ')[^1].TrimEnd('.'));

        await Expect(tab.Card("Flagged quotes")).ToContainTextAsync("No quote that counts is flagged");
        Assert.Equal(900, Line.Parse((await book.Service.Get("market/quotes?name=ODD")).Body).Single()["value"]);
        Assert.Empty(tab.Errors);
    }

    private async Task<Tab> Open(string view)
    {
        var tab = await browser.Chromium.NewTab(book.Service.Url);
        await tab.Open(view);
        return tab;
    }
}
