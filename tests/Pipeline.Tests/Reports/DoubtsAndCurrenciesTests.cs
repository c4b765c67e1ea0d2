using ClosedXML.Excel;
using RiskPipeline.Host;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Reports;

/// <summary>Reports and answers state what is outdated, unchecked or in another currency.</summary>
public sealed class DoubtsAndCurrenciesTests : DeskTest
{
    private const string NextDay = "2025-02-12";

    private static readonly string[] YenBook =
    [
        Entities + "\nNIPPON,JPY,",
        Market(),
        Quotes($"{Day},zero_rate_pct,JPY,1Y,1", $"{Day},fx_rate,USDJPY,,150", $"{Day},cds_spread_bp,NIPPON,5Y,100"),
        Trades(Cds("A"), "J,cds,NIPPON,buy,100000000,JPY,2024-10-01,2029-12-20,100"),
    ];

    [Fact]
    public async Task A_yen_hedge_has_a_row_in_yen_and_a_stress_ranks_in_the_reporting_currency()
    {
        await Desk.Import(YenBook);
        var hedge = (await Desk.Close(Day))["NIPPON", "hedge_notional"];

        using var book = await Workbook();
        var stress = (await Desk.Run("stress", "--scenario", "spreads-up-50pct")).Output;

        var sheet = book.Worksheet("Hedges");
        var column = sheet.Row(1).CellsUsed().Single(cell => cell.GetText() == "5Y CDS to buy").Address.ColumnNumber;
        var rows = sheet.RowsUsed().Where(row => row.Cell(1).GetText() == "NIPPON").ToDictionary(row => row.Cell(2).GetText());
        Assert.True(rows["USD"].Cell(column).IsEmpty());
        Assert.Equal(hedge, rows["JPY"].Cell(column).GetDouble(), 1e-4);
        Assert.Matches(@"50pct: A +USD +\d{3},\d{3} .*\n.*50pct: J +JPY +\d,\d{3},\d{3} ", stress);
    }

    [Fact]
    public async Task A_report_says_that_it_is_outdated_or_starts_from_a_partial_close_and_fits_its_paper()
    {
        await Desk.Import(
            Market(), Market(NextDay), Quotes($"{NextDay},cds_spread_bp,NEW,5Y,300"), Trades(Cds("A"), Cds("B", "NEW")));
        await Desk.Close(Day);
        await Desk.Close(NextDay);
        var current = await Page();
        await Desk.Import(Quotes($"{NextDay},cds_spread_bp,ACME,5Y,210"));

        using var book = await Workbook();

        Assert.Contains("that close is partial", current);
        Assert.DoesNotContain("is outdated", current);
        Assert.Contains("This version is outdated (changed: cds quotes of ACME)", await Page());
        Assert.Equal("changed: cds quotes of ACME", book.Worksheet(1).Cell("D2").GetText());
        Assert.All(book.Worksheets.Select(sheet => sheet.PageSetup), page =>
        {
            Assert.Equal((1, 1), (page.PagesWide, page.FirstRowToRepeatAtTop));
            Assert.EndsWith("version 1, OUTDATED", page.Header.Right.GetText(XLHFOccurrence.OddPages));
        });
        Assert.Equal(31, book.Worksheet("Results").PageSetup.PrintAreas.Single().RowCount());
    }

    [Fact]
    public async Task Between_closes_a_limit_is_held_against_the_last_or_is_unchecked_until_its_figure_comes()
    {
        await Desk.Import(
            Market(), Trades(Cds("A")), "scenario,shift,kind,value\ntighter,relative,spreads,-50",
            "limit,scope,id,measure,min,max\nloss,book,total,stress_pv,-1000,\nrisk,trade,A,cs01,,1e9");
        await Desk.Close(Day);
        static async Task<IEnumerable<string>> Checks(Api service) => Line.Parse((await service.Get("limits")).Body)
            .Select(check => $"{check.Text("limit")} {check.Text("state")} {check.Text("version")}").Order();

        await using (var idle = await Desk.Serve(roles: Roles.Reporting))
        {
            Assert.Equal(["loss breached 1", "risk unchecked "], await Checks(idle));
            Assert.False((await idle.Get("overview")).Json.GetProperty("is_valued").GetBoolean());
        }

        await using var service = await Desk.Serve();
        await service.Settled();
        Assert.Equal(["loss breached 1", "risk within "], await Checks(service));
        Assert.True((await service.Get("overview")).Json.GetProperty("is_valued").GetBoolean());
    }

    [Fact]
    public async Task Protection_on_a_name_in_default_is_not_quoted_as_ok()
    {
        await Desk.Import(
            Entities, Market(), FewPaths, Quotes($"{Day},default,ZETA,,", $"{Day},recovery_pct,ZETA,,30"),
            "netting_set,counterparty,currency,collateral\nNS,BANK,USD,none");

        var quote = await Desk.Ask("what-if", Desk.File(TradesWith("netting_set", $"{Cds("NEW", "ZETA")},NS")));

        Assert.Equal("partial", quote[0].Text("status"));
        Assert.StartsWith("ZETA has defaulted", quote[0].Text("reason"));
    }

    private async Task<string> Page() => (await Desk.Run("report", "--format", "html")).Output;

    private async Task<XLWorkbook> Workbook()
    {
        var path = Path.Combine(Desk.Folder, "report.xlsx");
        await Desk.Run("report", "--out", path);
        return new(path);
    }
}
