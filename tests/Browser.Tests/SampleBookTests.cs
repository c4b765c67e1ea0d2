using System.Globalization;
using ClosedXML.Excel;
using Microsoft.Playwright;
using static RiskPipeline.Browser.Tests.ServedSample;

namespace RiskPipeline.Browser.Tests;

/// <summary>Every view of the dashboard, on the sample book.</summary>
public sealed class SampleBookTests(StartedBrowser browser, ServedSample sample) : IClassFixture<ServedSample>
{
    [Theory]
    [InlineData("overview", 2, "Trade movers", "BOND-")]
    [InlineData("trades", 0, "All trades", "TRANCHE-0-3")]
    [InlineData("trades?id=CDS-1", 2, "All figures", "Jump to default")]
    [InlineData("counterparties", 1, "Netting sets", "NS-BROKER")]
    [InlineData("counterparties?id=NS-BROKER", 2, "Range across models", "copula")]
    [InlineData("names", 0, "Watchlist", "inverted")]
    [InlineData("names?id=INSURER", 2, "Each model’s view", "merton")]
    [InlineData("tranches", 2, "Model fits", "double_t")]
    [InlineData("cocos?id=coco-write-down", 3, "Trigger", "Not breached. The assets of EURO-BANK must fall by")]
    [InlineData("tranches?id=EUROPE-125", 2, "Member deltas", "CS01\tJump to default")]
    [InlineData("risk", 2, "CS01 ladder", "AIRLINE")]
    [InlineData("explain", 2, "Whole book", "Risky PV")]
    [InlineData("stress?scenario=broker-fails", 0, "Trades", "CDS-")]
    [InlineData("limits", 0, "Limits", "breached")]
    [InlineData("xva", 2, "Credit risk by name and tenor", "AIRLINE")]
    [InlineData("capital", 0, "Exposure at default", "NS-INSURER")]
    [InlineData("market", 1, "Volatilities", "cds_vol_pct")]
    [InlineData("controls", 0, "Who did what", "close")]
    [InlineData("diff?from=2025-06-27", 0, "Quotes", "cds_spread_bp")]
    [InlineData("lineage?id=CDS-1", 0, "Rows of the book", "trades-cds.csv")]
    [InlineData("operations", 0, "Quote ages", "total_assets")]
    public async Task A_view_opens_live_on_a_laptop_and_sealed_on_a_phone(string view, int charts, string card, string text)
    {
        await using var tab = await NewTab();
        await tab.Open(view);
        await Check();

        await tab.Page.SetViewportSizeAsync(390, 900);
        await tab.Page.Locator("#date").SelectOptionAsync(LastClose);
        await Expect(tab.Page.Locator(".heading")).ToContainTextAsync($"Close of {LastClose}");
        await tab.Loaded();
        await Check();

        async Task Check()
        {
            Assert.Empty(await tab.Page.Locator("main .problem").AllTextContentsAsync());
            Assert.Contains(text, await tab.Card(card).InnerTextAsync());
            Assert.Equal(charts, await tab.Page.Locator("canvas:visible").CountAsync());
            Assert.Equal(0, await tab.Page.EvaluateAsync<int>("document.body.scrollWidth - document.body.clientWidth"));
            Assert.Empty(tab.Errors);
        }
    }

    [Fact]
    public async Task One_figure_is_the_same_in_the_page_the_api_csv_a_workbook_and_sql()
    {
        var cva = (await sample.Service.Results($"date={LastClose}"))["NS-INSURER", "cva"];
        var exact = cva.ToString(CultureInfo.InvariantCulture);
        var workbook = Path.Combine(sample.Desk.Folder, "report.xlsx");
        await using var tab = await NewTab();

        await tab.Open($"counterparties?id=NS-INSURER&date={LastClose}");
        await sample.Desk.Run("report", "--out", workbook);

        Assert.Equal(cva, await tab.Value("cva"));
        Assert.Equal(cva.ToString("N0", CultureInfo.InvariantCulture), await tab.KeyFigure("cva").InnerTextAsync());
        Assert.Contains($",{exact},", await tab.Download("Range across models"));
        Assert.Contains($"NS-INSURER,cva,,,contagion,true,{exact},", (await sample.Desk.Run("report", "--format", "csv")).Output);
        Assert.Equal(2, sample.Desk.Number($"""
            select (select count(*) from netting_sets where id = 'NS-INSURER' and date = {LastClose} and cva = {cva})
                + (select count(*) from results where id = 'NS-INSURER' and measure = 'cva' and value = {cva})
            """));

        // A spreadsheet keeps 15 digits.
        using var book = new XLWorkbook(workbook);
        var row = book.Worksheet("Netting sets").RowsUsed().Single(candidate => candidate.Cell(1).GetText() == "NS-INSURER");
        Assert.Equal(cva, row.Cell(4).GetDouble(), cva * 1e-14);
    }

    [Fact]
    public async Task A_what_if_shows_what_the_api_answers()
    {
        var answer = await sample.Service.Post("what-if", Tables.TradesWith(
            "netting_set", $"NEW,cds,CARMAKER,buy,10000000,USD,{LastClose},2030-06-20,100,NS-BROKER"));
        var change = answer.Json.EnumerateArray().Single(row => row.GetProperty("measure").GetString() == "cva")
            .GetProperty("change").GetDouble();
        await using var tab = await NewTab();
        await tab.Open("counterparties?id=NS-BROKER");

        await tab.Page.GetByLabel("Reference name").FillAsync("CARMAKER");
        await tab.Press("What if", "Value it");

        await Expect(tab.Column("What if", 5).Nth(1)).ToHaveTextAsync(change.ToString("+#,0;-#,0", CultureInfo.InvariantCulture));
        Assert.NotEqual(0, Math.Round(change));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task A_table_filters_sorts_and_downloads_what_it_shows()
    {
        var report = await sample.Service.Results("scope=trade&measure=pv");
        var options = report.Rows.Where(row => row.Id.Contains("PUT-")).OrderByDescending(row => row.Value).Select(row => row.Id);
        await using var tab = await NewTab();
        await tab.Open("trades");

        await tab.Card("All trades").GetByRole(AriaRole.Searchbox).FillAsync("put-");
        await tab.Press("All trades", "PV");

        Assert.Equal(options, await tab.Column("All trades", 1).AllInnerTextsAsync());
        Assert.Equal(options, (await tab.Download("All trades")).Trim().Split('\n')[1..].Select(line => line.Split(',')[0]));
    }

    [Fact]
    public async Task The_chosen_date_is_in_the_address_and_stays_from_view_to_view()
    {
        var earlier = await sample.Service.Results("date=2025-06-27");
        await using var tab = await NewTab();
        await tab.Open("overview");

        await tab.Page.Locator("#date").SelectOptionAsync("2025-06-27");
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "CoCos" }).PressAsync("Enter");
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("CoCo COCO-MARKET");

        Assert.EndsWith("#/cocos?date=2025-06-27", tab.Page.Url);
        Assert.Equal(earlier["COCO-MARKET", "pv"], await tab.Value("pv"));
    }

    [Fact]
    public async Task The_charted_loss_adds_up_to_a_tranches_and_the_charted_assets_are_a_density()
    {
        async Task<IEnumerable<Row>> Shape(string query) =>
            Report.Parse((await sample.Service.Get($"market/shapes?{query}")).Body).Rows.Where(point => point.Bucket is not null);
        var equity = (await sample.Service.Results())["TRANCHE-0-3", "expected_loss_pct"];

        var slices = await Shape("shape=pool_loss&name=EUROPE-125");
        var density = (await Shape("shape=asset_law&name=EURO-BANK"))
            .Select(point => (Level: double.Parse(point.Bucket!, CultureInfo.InvariantCulture), Density: point.Value ?? 0))
            .ToList();

        Assert.Equal(equity, slices.Take(3).Average(slice => slice.Value)!.Value, 1e-6);
        var binWidth = density[1].Level - density[0].Level;
        Assert.Equal(1, binWidth * density.Sum(point => point.Density), 0.01);
        Assert.Equal(0, binWidth * density.Sum(point => point.Level * point.Density), binWidth);
    }

    private Task<Tab> NewTab() => browser.Chromium.NewTab(sample.Service.Url);
}
