using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests;

public sealed class ExposureTests : IDisposable
{
    private const string Sets = "netting_set,counterparty,currency,collateral";
    private const string Csa = $"{Sets},threshold_counterparty,threshold_own,independent_amount,rehypothecation";

    private static readonly string Netted = TradesWith("netting_set", $"{Cds("A")},NS", $"{Cds("B", "ZETA", "sell")},NS");

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public async Task A_close_explains_the_adjustments_and_totals_count_them_once()
    {
        await _desk.Import(Entities, Market(), Table(Sets, "NS,BANK,USD,none"), Netted);

        var report = await _desk.Close(Day);
        List<Row> All(string measure) => [.. report.Rows.Where(row => row.Measure == measure)];

        Assert.Equal(report["NS", "cva"], report["A", "allocated_cva"] + report["B", "allocated_cva"], 1e-8);
        Assert.Equal(report["NS", "dva"], report["A", "allocated_dva"] + report["B", "allocated_dva"], 1e-8);
        Assert.True(report["B", "allocated_cva"] < 0);
        Assert.Equal(report["NS", "cva"], report["total", "cva"]);
        Assert.InRange(report["NS", "cva_unilateral"] / report["NS", "cva"], 1.001, 1.3);
        Assert.InRange(All("pfe_95_given_default").Count, 15, 26);
        Assert.Equal(1, (All("epe")[0].Value - All("ene")[0].Value)!.Value / report["NS", "pv"], 0.06);
        Assert.Equal(["50%", "75%", "90%", "95%", "99%"], All("loss_quantile").Select(row => row.Bucket));
        Assert.Equal(["ACME", "ZETA"], All("contagion_jump_bp").Where(row => row.Value > 0).Select(row => row.RiskFactor));
    }

    [Fact]
    public async Task The_counterpartys_view_is_what_its_own_book_would_show()
    {
        using var bank = new Desk();
        await _desk.Import(Entities, Market(), Table(Csa, "NS,BANK,USD,threshold,300000,100000,20000,true"), Netted);
        await bank.Import(
            "name,currency,own\nUS,USD,\nBANK,USD,true", Market(), Table(Csa, "NS,US,USD,threshold,100000,300000,-20000,true"),
            TradesWith("netting_set", $"{Cds("A", side: "sell")},NS", $"{Cds("B", "ZETA")},NS"));

        var ours = await _desk.Close(Day);
        var theirs = await bank.Close(Day);

        Assert.All(["cva", "dva", "risky_pv"], measure =>
            Assert.Equal(1, ours["NS", $"counterparty_{measure}"] / theirs["NS", measure], 1e-6));
    }

    [Fact]
    public async Task Each_model_can_be_official_and_the_others_give_the_range()
    {
        await _desk.Import(
            FewPaths, Entities, Market(), Table($"{Sets},model", "NS,BANK,USD,none,", "TWIN,BANK,USD,none,independent"),
            TradesWith("netting_set", $"{Cds("A")},NS", $"{Cds("B")},TWIN"));

        var report = await _desk.Close(Day, "--all-models");
        var byModel = report.Rows.Where(row => row is { Id: "NS", Measure: "cva" }).ToDictionary(row => row.Model!);

        Assert.Equal((report["TWIN", "cva"], false), (byModel["independent"].Value, byModel["independent"].Official));
        Assert.True(report["TWIN", "cva"] < report["NS", "cva"]);
        Assert.Equal(byModel.Values.Min(row => row.Value), report["NS", "cva_model_low"]);
        Assert.Equal(byModel.Values.Max(row => row.Value), report["NS", "cva_model_high"]);
        Assert.Equal(report["NS", "cva"] + report["TWIN", "cva"], report["total", "cva"], 1e-8);
    }

    [Fact]
    public async Task CS01_is_the_change_when_every_spread_is_a_basis_point_wider()
    {
        await _desk.Import(Entities, Market(), Table(Sets, "NS,BANK,USD,none"), TradesWith("netting_set", $"{Cds("A")},NS"));
        var before = await _desk.Close(Day);
        await _desk.Import(
            Quotes($"{Day},cds_spread_bp,US,5Y,65", $"{Day},cds_spread_bp,BANK,5Y,155", $"{Day},cds_spread_bp,ACME,5Y,205"));

        var after = await _desk.Close(Day);

        Assert.Equal(1, (after["NS", "cva"] - before["NS", "cva"]) / 5 / before["NS", "cva_cs01"], 0.05);
        Assert.InRange(before.Row("NS", "cva_cs01").StdError!.Value, double.Epsilon, 0.02 * before["NS", "cva_cs01"]);
    }

    [Theory]
    [InlineData("index_cds", ",")]
    [InlineData("tranche", "0,30")]
    public async Task A_trade_on_a_pool_is_carried_from_its_mark_though_the_counterparty_is_a_member(string type, string strikes)
    {
        await _desk.Import(
            Entities, Market(), Table(Sets, "NS,BANK,USD,none"), Table("index,name", "IX,ACME", "IX,ZETA", "IX,BANK"),
            Quotes($"{Day},index_spread_bp,IX,2029-12-20,250"),
            Table("date,kind,name,tenor,value,attach_pct,detach_pct", $"{Day},base_correlation_pct,IX,2029-12-20,30,0,30"),
            TradesWith("netting_set,attach_pct,detach_pct", $"T,{type},IX,buy,1e7,USD,2024-10-01,2029-12-20,100,NS,{strikes}"));

        var report = await _desk.Close(Day);
        double First(string measure) => report.Rows.First(row => row.Measure == measure).Value!.Value;

        Assert.Equal("ok", report.Row("NS", "cva").Status);
        Assert.Equal(1, (First("epe") - First("ene")) / report["T", "pv"], 0.03);
        Assert.True(First("epe_given_default") > First("epe") + 1.5e6);
        Assert.Equal(report["NS", "cva"], report["T", "allocated_cva"], 1e-8);
        Assert.Equal(
            type == "tranche" ? [] : ["ACME", "ZETA"],
            report.Rows.Where(row => row.Measure == "cva_member_cs01").Select(row => row.RiskFactor));
    }

    [Theory]
    [InlineData("contagion")]
    [InlineData("copula")]
    public async Task An_index_members_cva_cs01_is_what_widening_its_quote_does(string model)
    {
        await _desk.Import(
            FewPaths, Entities, Market(), Table($"{Sets},model", $"NS,BANK,USD,none,{model}"),
            Table("index,name", "IX,ACME", "IX,ZETA"),
            TradesWith("netting_set", "T,index_cds,IX,buy,1e7,USD,2024-10-01,2027-12-20,100,NS"));
        var before = await _desk.Close(Day);
        var members = before.Rows.Where(row => row.Measure == "cva_member_cs01").ToDictionary(row => row.RiskFactor!);
        var ofIndex = before.Rows.Where(row => row is { Id: "NS", Measure: "cva_cs01", RiskFactor: "IX" }).Sum(row => row.Value);
        Assert.Contains("NS ACME", (await _desk.Run("risk")).Output);

        await _desk.Import(Quotes($"{Day},cds_spread_bp,ACME,5Y,201"));
        var after = await _desk.Close(Day);

        Assert.Equal(1, members["ACME"].Value!.Value / (after["NS", "cva"] - before["NS", "cva"]), 0.02);
        Assert.Equal(1, (members["ACME"].Value + members["ZETA"].Value)!.Value / ofIndex!.Value, 1e-6);
    }

    [Fact]
    public async Task Collateral_that_is_lost_more_than_a_claim_gets_a_remark_and_our_own_default_a_failure()
    {
        await _desk.Import(
            Entities, Market(), Netted, Table($"{Sets},rehypothecation,collateral_loss_pct", "NS,BANK,USD,market_value,true,90"),
            Quotes("2025-02-12,default,US,,"));

        var alive = (await _desk.Close(Day)).Row("NS", "cva");
        var defaulted = (await _desk.Close("2025-02-12")).Row("NS", "cva");

        Assert.Equal(("ok", "failed"), (alive.Status, defaulted.Status));
        Assert.Contains("collateral_loss_pct is above BANK's", alive.Reason);
        Assert.Contains("US defaulted", defaulted.Reason);
    }

    [Fact]
    public async Task An_index_with_a_quote_but_no_members_has_a_value_and_makes_the_adjustments_partial()
    {
        await _desk.Import(
            Entities, Market(), Table(Sets, "NS,BANK,USD,none"), Quotes($"{Day},index_spread_bp,IX,2029-12-20,250"),
            TradesWith("netting_set", "T,index_cds,IX,buy,10000000,USD,2024-10-01,2029-12-20,100,NS"));

        var report = await _desk.Close(Day);

        Assert.Equal(("ok", "partial"), (report.Row("NS", "pv").Status, report.Row("NS", "cva_model_high").Status));
        Assert.Contains("leaves out T: IX has no members", report.Row("NS", "cva").Reason);
    }
}
