using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Controls;

public sealed class TradeFeedTests : ControlTest
{
    private const string EventHeader = "trade,event,date,notional,fee,fee_date,new_trade,new_netting_set,status";
    private const string Sets = "netting_set,counterparty,currency,collateral\nNS,BANK,USD,none";

    [Fact]
    public async Task A_whole_population_names_the_missing_trades_and_ends_them_only_if_told_to()
    {
        await ImportBook(Market(NextDay), Trades(Cds("MATURED", maturity: "2024-12-20")));
        await Desk.Close(Day);
        string[] import = ["import", Desk.File(Feed("A", 4_000_000)), "--population", NextDay, "--by", "feed"];

        Assert.Contains("stay in the book: Z\n", (await Desk.Run(import)).Error.ReplaceLineEndings("\n"));
        var kept = await Desk.Close(NextDay);
        await Desk.Run([.. import, "--end-missing"]);
        var ended = await Desk.Close(NextDay);

        Assert.True(kept.Has("Z"));
        Assert.False(ended.Has("Z"));
        Assert.Equal(4_000_000, Desk.Number($"select cast(notional as integer) from trades where id = 'A' and date = {NextDay}"));
        Assert.Empty(await Desk.Ask("corrections", "--date", Day));
        Assert.Equal(["feed missing_trade", "feed end_trade"], await Actions());

        // A trade that comes back is live again, and an extract that failed ends nothing.
        await Desk.Run("import", Desk.File(Feed("Z", 10_000_000, "ZETA")), "--population", NextDay);
        Assert.Equal(kept["Z", "pv"], (await Desk.Close(NextDay))["Z", "pv"]);
        Assert.Contains("no trades", await Refusal("import", Desk.File(Trades()), "--population", NextDay, "--end-missing"));
    }

    [Fact]
    public async Task Each_partial_unwind_pays_its_own_fee_once_however_often_it_and_the_feed_are_sent()
    {
        const string Paid = "2025-02-14";
        await ImportBook(Market(Paid));
        var whole = await Desk.Close(Paid);
        var events = Table(
            EventHeader, $"A,unwind,{NextDay},3000000,-90000,{Paid},,,", $"A,unwind,2025-02-13,3000000,-90000,{Paid},,,");

        await Desk.Import(events);
        await Desk.Run("import", Desk.File(Feed("A", 4_000_000, book: "moved")), "--population", "2025-02-13");
        await Desk.Import(events);
        var reduced = await Desk.Close(Paid);

        Assert.Equal(0.4 * whole["A", "pv"], reduced["moved", "pv"], 1e-6);
        Assert.Equal(180_000, reduced["A", "cash_flow"]);
        Assert.Contains(
            "contradicts its event", await Refusal("import", Desk.File(Feed("A", 7_000_000)), "--population", "2025-02-13"));
        Assert.Contains(
            "has a later event", await Refusal("import", Desk.File(Table(EventHeader, $"A,unwind,{NextDay},1,,,,,"))));
    }

    [Fact]
    public async Task A_novation_moves_notional_to_another_netting_set_from_its_date_and_can_be_withdrawn()
    {
        await ImportBook(Sets, Market(NextDay));
        await Desk.Close(Day);
        var whole = await Desk.Close(NextDay);

        await Desk.Import(Table(EventHeader, $"A,novation,{NextDay},2500000,1000,{NextDay},A2,NS,"));
        var novated = await Desk.Close(NextDay);
        Assert.Empty(await Desk.Ask("corrections", "--date", Day));
        await Desk.Import(Table(EventHeader, $"A,novation,{NextDay},10000000,4000,{NextDay},A2,NS,"));
        var replaced = await Desk.Close(NextDay);
        await Desk.Import(Table(EventHeader, $"A,novation,{NextDay},,,,,,withdrawn"));
        var restored = await Desk.Close(NextDay);

        Assert.Equal(0.75 * whole["A", "pv"], novated["A", "pv"], 1e-6);
        Assert.Equal(0.25 * whole["A", "pv"], novated["NS", "pv"], 1e-6);
        Assert.Equal(-1000, novated["total", "cash_flow"]);
        Assert.Equal((0, -4000, whole["A", "pv"]), (replaced["A", "pv"], replaced["total", "cash_flow"], replaced["A2", "pv"]));
        Assert.Equal(whole.Figures, restored.Figures);
    }

    [Fact]
    public async Task An_unwind_scales_a_schedule_of_notionals()
    {
        const string Header = "id,type,name,side,notional,currency,trade_date,maturity,rate_pct,floating,notionals,cleared";
        static string Swap(string id, int millions) =>
            $"{id},swap,USD,pay_fixed,{millions}000000,USD,{Day},2030-02-13,2,3M,2027-02-13:{millions / 2}000000,true";
        await Desk.Import(NoRisk, Market(),
            Table(Header, Swap("S", 10), Swap("T", 4)), Table(EventHeader, $"S,unwind,{Day},6000000,,,,,"));

        var report = await Desk.Close(Day);

        Assert.Equal(report["T", "pv"], report["S", "pv"]);
    }

    [Theory]
    [InlineData($"A,unwind,{Day},11000000,,,,,", "above the 10000000")]
    [InlineData($"A,unwind,{Day},n/a,,,,,", "notional")]
    [InlineData($"B,unwind,{Day},1,,,,,", "there is no trade B")]
    [InlineData("A,unwind,2024-09-30,1,,,,,", "is not running")]
    [InlineData($"A,unwind,{Day},1,5,,,,", "is needed for the fee")]
    [InlineData($"A,novation,{Day},1,,,Z,NS,", "Z is in the book")]
    [InlineData($"A,novation,{Day},1,,,N,NOSET,", "no netting set NOSET")]
    public async Task An_event_that_does_not_fit_its_trade_is_refused(string row, string message) => Assert.Contains(
        message, await Refusal("import", Desk.File(Trades(Cds("A"), Cds("Z"))), Desk.File(Table(EventHeader, row))));

    [Fact]
    public async Task A_margin_call_is_the_agreements_amount_less_the_reported_balance_if_that_reaches_the_minimum()
    {
        const string Terms = "BANK,USD,threshold,100000,100000,50000,independent";
        string[] ids = ["CALL", "SMALL", "POST", "OLD", "UNKNOWN"];
        await Desk.Import(
            NoRisk, Entities, Market(),
            Table(
                "netting_set,counterparty,currency,collateral,threshold_counterparty,threshold_own,minimum_transfer,model",
                [.. ids.Select(id => $"{id},{Terms}")]),
            TradesWith("netting_set", [.. ids.Select(id => $"{Cds($"T-{id}", side: id == "POST" ? "sell" : "buy")},{id}")]),
            Table(
                "netting_set,date,collateral_balance",
                "CALL,2025-02-10,1", $"CALL,{Day},120000", $"CALL,{NextDay},2", $"SMALL,{Day},290000",
                $"POST,{Day},0", "OLD,2025-01-31,0"));
        var report = await Desk.Close(Day);

        var calls = (await Desk.Ask("margin-calls")).ToDictionary(line => line.Text("id"));

        var required = report["T-CALL", "pv"] - 100_000;
        Assert.InRange(required - 290_000, 1, 49_999);
        Assert.Equal(required - 120_000, calls["CALL"]["margin_call"], 1e-6);
        Assert.Equal(0, calls["SMALL"]["margin_call"]);
        Assert.Equal(-required, calls["POST"]["margin_call"], 1e-6);
        Assert.Equal(["counterparty", "", "own"], ids[..3].Select(id => calls[id].Text("payer")));
        Assert.Equal(["ok", "ok", "ok", "stale", "failed"], ids.Select(id => calls[id].Text("status")));
        Assert.True(report["CALL", "ead"] > report["SMALL", "ead"]);
    }

    private static string Feed(string id, int notional, string name = "ACME", string book = "flow") =>
        TradesWith("book,cleared", $"{id},cds,{name},buy,{notional},USD,2024-10-01,2029-12-20,100,{book},true");
}
